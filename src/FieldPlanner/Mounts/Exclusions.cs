using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sight;

namespace FieldKit.Planner.Mounts;

/// <summary>What bars a device from part of a surface.</summary>
/// <param name="KeepOut">The keep-outs near it.</param>
/// <param name="Obstacles">The obstacles near it.</param>
/// <param name="Openings">The openings near it, in which there is no wall or ceiling to fix to.</param>
/// <param name="Installed">The devices that are there already, failed ones too.</param>
internal sealed record Exclusions(List<Prism> KeepOut, List<Prism> Obstacles, List<Prism> Openings, BoxTree Installed)
{
    /// <summary>Metres kept from an installed device where there is a choice, so that the new one fits beside it.</summary>
    private const double ElbowRoom = 0.1;

    private const double Boundary = 1e-6;

    /// <summary>For a point on a listed mount, which may well be on the side of an obstacle.</summary>
    public bool BarMount(Point3 point, bool hasChoice) =>
        IsInAny(KeepOut, point, Boundary) || IsInAny(Obstacles, point, -Eye.Lift / 2) || IsTaken(point, hasChoice);

    public bool Bar(Point3 point, bool hasChoice) =>
        IsInAny(KeepOut, point, Boundary) || IsInAny(Obstacles, point, Boundary) || IsTaken(point, hasChoice);

    /// <summary>Whether the wall or ceiling is absent here; <paramref name="beyond"/> is just on its other side.</summary>
    public bool IsOpen(Point3 beyond) => IsInAny(Openings, beyond, 0);

    /// <summary>The point moved sideways out of whatever it is in.</summary>
    public Point3 PushedOut(Point3 point)
    {
        PushOut(KeepOut, ref point);
        PushOut(Obstacles, ref point);
        return point;
    }

    private static void PushOut(List<Prism> shapes, ref Point3 point)
    {
        foreach (var shape in shapes)
        {
            if (shape.Contains(point, Surface.Millimetre))
            {
                var edge = shape.Footprint.NearestEdge(point.XY);
                point = (edge.Nearest(point.XY) - edge.Direction.Left * (2 * Surface.Millimetre / edge.Length)).At(point.Z);
            }
        }
    }

    private static bool IsInAny(List<Prism> shapes, Point3 point, double margin)
    {
        foreach (var shape in shapes)
        {
            if (shape.Contains(point, margin))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsTaken(Point3 point, bool hasChoice) =>
        Installed.Count > 0 && Installed.Touching(Box.Around(point).Grown(hasChoice ? ElbowRoom : Surroundings.Fit)).Count > 0;
}
