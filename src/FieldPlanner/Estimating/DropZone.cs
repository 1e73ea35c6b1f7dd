using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace FieldKit.Planner.Estimating;

/// <summary>The field and the margin of one range around it, from which random points are drawn.</summary>
internal sealed class DropZone
{
    private readonly Field field;
    private readonly double margin;
    private readonly bool isOnPlan;
    private readonly IndexedPointInAreaLocator inside;
    private readonly BoxTree edges;
    private readonly Envelope bounds;

    /// <summary>The most surface seen over a square metre of the plan.</summary>
    private double steepest = 1;

    public DropZone(Field field, SensorType type, double margin, Random random)
    {
        (this.field, this.margin, isOnPlan) = (field, margin, type.Shape == RangeShape.Cylinder);
        inside = new IndexedPointInAreaLocator(field.Outline);
        edges = new BoxTree(field.Edges.Count, i => Box.Around(field.Edges[i].From.XY.At(0), field.Edges[i].To.XY.At(0)));
        bounds = field.Outline.EnvelopeInternal;
        for (var trial = 0; trial < 1000; trial++)
        {
            PointOfField(random);
        }
    }

    /// <summary>A point of the field, evenly by surface area.</summary>
    public Point3 PointOfField(Random random)
    {
        while (true)
        {
            var point = Draw(random, 0);
            if (Contains(point) && field.HeightAt(point) is { } height && KeepsByArea(point, random))
            {
                return point.At(height);
            }
        }
    }

    /// <summary>
    /// Where one sensor lands. From the ground the margin is measured on the surface, from the air on the plan.
    /// </summary>
    public Point3 Landing(Drop drop, Random random)
    {
        while (true)
        {
            var point = Draw(random, margin);
            if (GroundAt(point) is not { } ground)
            {
                continue;
            }

            var isNear = Contains(point) || NearestEdgePoint(ground, onPlan: isOnPlan || drop == Drop.Air) is not null;
            if (isNear && (drop == Drop.Air || KeepsByArea(point, random)))
            {
                return ground;
            }
        }
    }

    /// <summary>
    /// Beyond the edge, unknown ground goes on as it came: it is mirrored through the nearest point of the edge.
    /// </summary>
    public Point3? GroundAt(Point2 point)
    {
        if (field.HeightAt(point) is { } height)
        {
            return point.At(height);
        }

        return NearestEdgePoint(point.At(0), onPlan: true) is { } edge
            ? point.At(2 * edge.Z - (field.HeightAt(edge.XY * 2 - point) ?? edge.Z))
            : null;
    }

    /// <summary>The rise for each metre eastward and northward, measured over this many metres to either side.</summary>
    public Point2? SlopeAt(Point2 point, double span)
    {
        var east = GroundAt(point + new Point2(span, 0))?.Z - GroundAt(point - new Point2(span, 0))?.Z;
        var north = GroundAt(point + new Point2(0, span))?.Z - GroundAt(point - new Point2(0, span))?.Z;
        return east is null || north is null ? null : new Point2(east.Value, north.Value) * (0.5 / span);
    }

    private bool Contains(Point2 point) => inside.Locate(new Coordinate(point.X, point.Y)) != Location.Exterior;

    private Point2 Draw(Random random, double around) => new(
        bounds.MinX - around + (bounds.Width + 2 * around) * random.NextDouble(),
        bounds.MinY - around + (bounds.Height + 2 * around) * random.NextDouble());

    /// <summary>Rejection sampling: a steep piece of the plan holds more surface.</summary>
    private bool KeepsByArea(Point2 point, Random random)
    {
        var slope = SlopeAt(point, 1e-4 * margin) ?? default;

        // Mirrored ground has steps, which are not surface.
        var area = Math.Sqrt(1 + slope.Dot(slope));
        steepest = area > steepest && Contains(point) && field.HeightAt(point) is not null ? Math.Min(area, 1000) : steepest;
        return random.NextDouble() * steepest < area;
    }

    /// <summary>The nearest point of the boundary, if that is within the margin.</summary>
    private Point3? NearestEdgePoint(Point3 point, bool onPlan)
    {
        var (nearest, least) = ((Point3?)null, margin);
        foreach (var (from, to) in edges.Touching(Box.Around(point.XY.At(0)).Grown(margin)).Select(i => field.Edges[i]))
        {
            var (along, offset) = (Measured(to - from), Measured(point - from));
            var share = Math.Clamp(offset.Dot(along) / along.Dot(along), 0, 1);
            if (offset.DistanceTo(along * share) is var distance && distance <= least)
            {
                (nearest, least) = (from.Toward(to, share), distance);
            }
        }

        return nearest;

        Point3 Measured(Point3 vector) => onPlan ? vector with { Z = 0 } : vector;
    }
}
