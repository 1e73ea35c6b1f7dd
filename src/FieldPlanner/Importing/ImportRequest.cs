using FieldKit.Shared.Input;

namespace FieldKit.Planner.Importing;

/// <summary>A floor plan to import, what the user said about it, and the notes that its reader keeps.</summary>
internal sealed record ImportRequest(string Source)
{
    public IReadOnlyList<string> Layers { get; init; } = [];

    /// <summary>Overrides the unit that the file declares.</summary>
    public LengthUnit? Unit { get; init; }

    /// <summary>Metres from floor to ceiling, where the file gives none.</summary>
    public double? Height { get; init; }

    public TableFormat Format { get; init; } = new();

    public ImportNotes Notes { get; } = new();

    public InputException Refusal(string cause) => new(Source, cause);
}
