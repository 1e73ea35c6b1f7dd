using FieldKit.Planner.Importing;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;
using FieldKit.Shared.Terrain;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Union;

namespace FieldKit.Planner.Estimating;

/// <summary>The surface on which sensors are dropped: the terrain, the floors of one level, or one polygon target.</summary>
/// <param name="Outline">Its projection on the plan.</param>
/// <param name="Edges">Its boundary, on the surface.</param>
/// <param name="Area">Square metres, on the surface.</param>
/// <param name="HeightAt">Null where it is not known.</param>
/// <param name="K">The sensors that a point needs to count as covered.</param>
internal sealed record Field(
    Geometry Outline, IReadOnlyList<(Point3 From, Point3 To)> Edges, double Area, Func<Point2, double?> HeightAt, int K)
{
    /// <summary>Random points are drawn from the field's bounds, so this many may miss for each one that hits.</summary>
    private const double MostEmptiness = 10_000;

    public double PlanArea => Outline.Area;

    public double Perimeter { get; } = Edges.Sum(edge => edge.From.DistanceTo(edge.To));

    public static Field Of(Site site, string source)
    {
        var field = site switch
        {
            { Terrain: { } terrain } => OfTerrain(terrain.Surface, site.K),
            { Rooms: [var first, ..] } when site.Rooms.All(room => room.Shape.Floor == first.Shape.Floor) => OfFloors(site),
            { Rooms: [], Targets: [{ IsPoint: false } target] } => OfPolygon(target, site.K),
            _ => throw new InputException(
                source, "a drop needs one surface to land on: terrain, rooms with level floors, or a single polygon target"),
        };
        if (field.PlanArea > 0 && field.Outline.EnvelopeInternal.Area > MostEmptiness * field.PlanArea)
        {
            throw new InputException(source, "its parts are too small and far apart for one drop; estimate each on its own");
        }

        return field.PlanArea > 0 && field.Area < 1000 * field.PlanArea
            ? field with { K = Math.Max(1, field.K) }
            : throw new InputException(source, "its surface is upright or empty, so nothing can land on it");
    }

    private static Field OfTerrain(HeightGrid grid, int k)
    {
        var (strips, edges, area) = (new List<Geometry>(), new List<(Point3, Point3)>(), 0.0);
        var west = 0;
        foreach (var (column, row) in grid.Squares())
        {
            area += new Cell(grid.Triangle(column, row, northWest: true)).Measure
                + new Cell(grid.Triangle(column, row, northWest: false)).Measure;
            Point3[] corners =
            [
                grid.Centre(column, row),
                grid.Centre(column + 1, row),
                grid.Centre(column + 1, row + 1),
                grid.Centre(column, row + 1),
            ];
            bool[] goesOn =
            [
                grid.HasSquare(column, row - 1),
                grid.HasSquare(column + 1, row),
                grid.HasSquare(column, row + 1),
                grid.HasSquare(column - 1, row),
            ];
            edges.AddRange(
                Enumerable.Range(0, 4).Where(side => !goesOn[side]).Select(side => (corners[side], corners[(side + 1) % 4])));
            west = goesOn[3] ? west : column;
            if (!goesOn[1])
            {
                strips.Add(
                    Outlines.Polygon([grid.Centre(west, row).XY, corners[1].XY, corners[2].XY, grid.Centre(west, row + 1).XY]));
            }
        }

        return new Field(UnaryUnionOp.Union(strips) ?? Polygon.Empty, edges, area, grid.HeightAt, k);
    }

    private static Field OfFloors(Site site)
    {
        var floor = site.Rooms[0].Shape.Floor;
        var floors =
            from footprint in site.Rooms.Select(room => room.Shape.Footprint)
            select Outlines.Polygon(footprint.Outline, footprint.Holes.Cast<IReadOnlyList<Point2>>()).Buffer(0);
        var outline = UnaryUnionOp.Union(floors.ToList());
        var edges =
            from ring in NetTopologySuite.Geometries.Utilities.LinearComponentExtracter.GetLines(outline)
            from edge in ring.Coordinates.Zip(ring.Coordinates.Skip(1))
            select (new Point3(edge.First.X, edge.First.Y, floor), new Point3(edge.Second.X, edge.Second.Y, floor));
        return new Field(outline, [.. edges], outline.Area, _ => floor, site.Rooms.Max(room => room.K ?? site.K));
    }

    private static Field OfPolygon(Target target, int k)
    {
        var (corners, normal) = (target.Corners, new Cell([.. target.Corners]).AreaVector);
        return new Field(
            Outlines.Polygon([.. corners.Select(corner => corner.XY)]),
            [.. corners.Select((corner, i) => (corner, corners[(i + 1) % corners.Length]))],
            normal.Length,
            point => corners[0].Z - normal.XY.Dot(point - corners[0].XY) / normal.Z,
            target.K ?? k);
    }
}
