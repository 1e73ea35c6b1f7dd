using FieldKit.Shared.Geometry;

namespace FieldKit.Gateway.Monitoring.Views;

/// <summary>Coverage at a point, with the awake positions that watch it. Outside every zone it is blind.</summary>
internal sealed record PointAnswer(
    string? Zone, int K, int Depth, CoverageState State, HeatLevel Heat, IReadOnlyList<string> Positions);

/// <summary>The worst along a route, with one leg for each pair of neighbouring points.</summary>
internal sealed record PathAnswer(int Depth, CoverageState State, HeatLevel Heat, IReadOnlyList<PathLeg> Legs);

/// <summary>The worst along one straight leg.</summary>
internal sealed record PathLeg(Point3 From, Point3 To, int Depth, CoverageState State, HeatLevel Heat)
{
    /// <summary>A point where its coverage is worst.</summary>
    public Point3 At { get; init; }

    /// <summary>The zone of <see cref="At"/>; null outside every zone.</summary>
    public string? Zone { get; init; }

    /// <summary>The zone with its worst heat, when that is a warning or an alarm.</summary>
    public string? HeatZone { get; init; }
}
