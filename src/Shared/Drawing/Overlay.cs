namespace FieldKit.Shared.Drawing;

/// <summary>What a report adds to the plain drawing of a level.</summary>
internal sealed record Overlay
{
    /// <summary>Over the floors and under the walls.</summary>
    public Markup Shading { get; init; } = new();

    /// <summary>Under the symbols.</summary>
    public Markup Links { get; init; } = new();

    /// <summary>Over everything.</summary>
    public Markup Marks { get; init; } = new();

    /// <summary>From a room's id to the line under its name.</summary>
    public Func<string, string> Note { get; init; } = _ => "";
}
