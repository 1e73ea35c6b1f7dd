using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Importing;

/// <summary>
/// How a drawing's coordinates become the site's metres. Its zero is kept unless it lies far from the building.
/// </summary>
internal sealed record DrawingPlacement(Point2 Zero, double MetresPerUnit)
{
    private const double FarMetres = 1000;

    public SiteOrigin Origin => new() { Drawing = Zero, MetresPerDrawingUnit = MetresPerUnit };

    public static DrawingPlacement For(IReadOnlyCollection<Point2> points, double metresPerUnit, ImportNotes notes)
    {
        var low = points.Count == 0 ? default : new Point2(points.Min(point => point.X), points.Min(point => point.Y));
        if (!(low.Length * metresPerUnit > FarMetres))
        {
            return new DrawingPlacement(default, metresPerUnit);
        }

        var zero = new Point2(Math.Floor(low.X), Math.Floor(low.Y));
        notes.Say(NoteKind.Took, $"the point {zero} of the file as (0, 0)");
        return new DrawingPlacement(zero, metresPerUnit);
    }

    public Point2 ToMetres(Point2 point) => (point - Zero) * MetresPerUnit;
}
