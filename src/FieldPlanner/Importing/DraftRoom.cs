using NetTopologySuite.Geometries;

namespace FieldKit.Planner.Importing;

/// <summary>A room as a floor plan gives it, in metres. Its shape may have defects or several parts.</summary>
/// <param name="Shape">Polygons.</param>
/// <param name="Label">What its id is made from, and what messages call it.</param>
internal sealed record DraftRoom(Geometry Shape, string Label)
{
    /// <summary>The user chose the label as the id, so it is kept to the letter.</summary>
    public bool LabelIsId { get; init; }

    public string? Name { get; init; }

    public string? Level { get; init; }

    /// <summary>The level's number, ground being 0, where the file gives one beside its name.</summary>
    public double? Storey { get; init; }

    /// <summary>Null stacks it by its level.</summary>
    public double? Floor { get; init; }

    public double? Height { get; init; }

    public int? K { get; init; }

    public bool Critical { get; init; }

    /// <summary>Known once the levels are stacked.</summary>
    public double Ceiling => Floor!.Value + Height!.Value;

    public bool SpansHeightOf(DraftRoom other) =>
        Math.Abs(Floor!.Value - other.Floor!.Value) < 0.1 && Height > other.Height - 0.1;
}
