using FieldKit.Shared.Geometry;
using NetTopologySuite.Geometries;

namespace FieldKit.Planner.Importing.Ifc;

/// <summary>One representation of a space, gathered as flat faces and loose curves in the site's metres.</summary>
internal sealed class IfcShape(IfcCurves curves)
{
    private const int MostCorners = 200_000;

    /// <summary>Each is its outer ring, then its holes.</summary>
    private readonly List<Point3[][]> faces = [];
    private readonly List<Point3[]> lines = [];
    private int corners;
    private bool clipped;

    public double Floor => Points.Min(point => point.Z);

    public double Ceiling => Points.Max(point => point.Z);

    public bool IsEmpty => !Points.Any();

    private IEnumerable<Point3> Points => faces.SelectMany(face => face[0]).Concat(lines.SelectMany(line => line));

    /// <summary>Its shadow on the floor plan.</summary>
    public Geometry Footprint()
    {
        if (faces.Count > 0)
        {
            return Outlines.Union(faces.Select(Shadow).Where(shadow => shadow.Area > 1e-6));
        }

        var flat = lines.Select(line => Outlines.Line(line.Select(point => point.XY)));
        return Outlines.Union(Outlines.Faces(flat, outermostOnly: true).GetPolygons());
    }

    /// <summary>Whether level faces at the very top leave a good part of the footprint uncovered.</summary>
    public bool HasUnevenCeiling(Geometry footprint)
    {
        var top = Ceiling - 0.05;
        var level = faces.Where(face => face[0].All(point => point.Z > top)).Sum(face => Shadow(face).Area);
        return clipped || (faces.Count > 0 && level < 0.8 * footprint.Area);
    }

    public void Add(StepValue item, Frame frame, int depth = 0)
    {
        depth = IfcPlacements.Deeper(depth);
        void AddAll(StepValue list, Frame inner) => list.Items.ToList().ForEach(each => Add(each, inner, depth));
        Spend(1);
        switch (item.Type)
        {
            case "IFCSHAPEREPRESENTATION":
                AddAll(item[3], frame);
                break;
            case "IFCMAPPEDITEM":
                Add(item[0][1], frame * IfcPlacements.Of(item[1]) * IfcPlacements.Of(item[0][0]), depth);
                break;
            case "IFCEXTRUDEDAREASOLID":
                var heading = IfcPlacements.Point(item[2]);
                AddExtrusion(curves.Profile(item[0], depth), heading * (item[3].Number / heading.Length),
                    frame * IfcPlacements.Of(item[1]));
                break;
            case "IFCBOOLEANCLIPPINGRESULT" or "IFCBOOLEANRESULT":
                // What is cut away is left in: more is then covered, never less.
                clipped |= item[0].Text != "UNION";
                item.Items.Skip(1).Take(item[0].Text == "UNION" ? 2 : 1).ToList().ForEach(operand => Add(operand, frame, depth));
                break;
            case "IFCFACETEDBREP" or "IFCFACETEDBREPWITHVOIDS" or "IFCCSGSOLID":
                Add(item[0], frame, depth);
                break;
            case "IFCFACEBASEDSURFACEMODEL" or "IFCSHELLBASEDSURFACEMODEL":
            case "IFCCLOSEDSHELL" or "IFCOPENSHELL" or "IFCCONNECTEDFACESET":
            case "IFCGEOMETRICCURVESET" or "IFCGEOMETRICSET":
                AddAll(item[0], frame);
                break;
            case "IFCFACE":
                var rings = item[0].Items.Select(
                    bound => bound[0].Type == "IFCPOLYLOOP" ? bound[0][0] : throw bound[0].Unsupported())
                    .Select(loop => loop.Items.Select(IfcPlacements.Point).ToArray());
                AddFace(rings.OrderByDescending(ring => ring.Length == 0 ? 0 : Box.Around(ring).Size.Length), frame);
                break;
            case "IFCTRIANGULATEDFACESET":
                item[3].Items.ToList().ForEach(triangle => AddFace([Indexed(item[0], triangle, item[4])], frame));
                break;
            case "IFCPOLYGONALFACESET":
                item[2].Items.ToList().ForEach(
                    face => AddFace(face[1].Items.Prepend(face[0]).Select(ring => Indexed(item[0], ring, item[3])), frame));
                break;
            case "IFCBOUNDINGBOX":
                var (low, x, y) =
                    (IfcPlacements.Point(item[0]), new Point3(item[1].Number, 0, 0), new Point3(0, item[2].Number, 0));
                AddExtrusion([[low, low + x, low + x + y, low + y]], new Point3(0, 0, item[3].Number), frame);
                break;
            default:
                lines.AddRange(((Point3[][])[Placed(curves.Curve(item, depth), frame)]).Where(line => line.Length > 1));
                break;
        }
    }

    private static Polygon Shadow(Point3[][] face)
    {
        var rings = Array.ConvertAll(face, ring => Array.ConvertAll(ring, point => point.XY));
        return Outlines.Polygon(rings[0], rings[1..]);
    }

    // A face set may name its points through a second list of numbers.
    private static Point3[] Indexed(StepValue points, StepValue numbers, StepValue detour) => IfcCurves.Pick(
        points[0], detour.Parts is [{ Scalar: not null }, ..]
            ? numbers.Items.Select(number => detour[(int)Math.Clamp(number.Number, 1, 1e9) - 1])
            : numbers.Items);

    private void AddExtrusion(List<Point3[]> profile, Point3 along, Frame frame)
    {
        AddFace(profile, frame);
        AddFace(profile, frame * Frame.Shift(along));
        if (frame.Direction(along).XY.Length < 1e-4)
        {
            return;
        }

        foreach (var (i, corner) in profile[0].Index())
        {
            var next = profile[0][(i + 1) % profile[0].Length];
            AddFace([[corner, next, next + along, corner + along]], frame);
        }
    }

    private void AddFace(IEnumerable<Point3[]> rings, Frame frame)
    {
        if (rings.Select(ring => Placed(ring, frame)).ToArray() is [{ Length: >= 3 }, ..] face)
        {
            faces.Add(face);
        }
    }

    private Point3[] Placed(Point3[] points, Frame frame)
    {
        Spend(points.Length);
        var placed = Array.ConvertAll(points, frame.Apply);
        return Array.TrueForAll(placed, point => point.Length < 1e8)
            ? placed
            : throw new UnreadableShapeException("its coordinates are impossible");
    }

    private void Spend(int count)
    {
        if ((corners += count) > MostCorners)
        {
            throw new UnreadableShapeException($"it has more than the limit of {MostCorners:N0} corners");
        }
    }
}
