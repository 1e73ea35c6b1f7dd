using FieldKit.Planner.Mounts;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Placement.Sliding;

/// <summary>Regular patterns to start from, laid along a room's own axes or over the terrain.</summary>
internal static class Lattices
{
    /// <summary>A pattern may need this much more radius than there is: sliding often makes up for it.</summary>
    private const double MostStretch = 1.1;

    private const int MostPatterns = 24;

    private enum Rows
    {
        /// <summary>One above the other.</summary>
        Square,

        /// <summary>Staggered, each with one end on the boundary.</summary>
        Even,

        /// <summary>Staggered, with every second row one longer and both its ends on the boundary.</summary>
        Uneven,
    }

    /// <summary>The most promising first.</summary>
    public static IEnumerable<Slider[]> Of(Part part)
    {
        var zone = part.Zones.MaxBy(zone => zone.Target is null ? zone.Measure : 0)!;
        var surface = part.Surfaces.FirstOrDefault(each =>
            zone.Room is null ? each is GroundSurface : each is InnerSurface && ReferenceEquals(each.Room, zone.Room));
        if (zone.Target is not null || surface is null || part.HasInstalled || part.Zones.Count(each => each.Target is null) > 1)
        {
            return [];
        }

        var footprint = zone.Room?.Shape.Footprint
            ?? Footprint.OfBox(zone.Bounds.Low.X, zone.Bounds.Low.Y, zone.Bounds.High.X, zone.Bounds.High.Y);
        var k = part.Task.Needs(zone);
        var patterns = (
            from type in part.Types
            from frame in Frames(footprint)
            from layers in new[] { k, 1 }.Distinct()
            from pattern in Fitting(frame, Part.RadiusOf(type, surface) * Math.Sqrt((double)layers / k))
            let cost = type.Cost * layers * pattern.Count
            orderby cost * Math.Pow(Math.Max(1, pattern.Stretch), 2.2) * (layers == k ? 1 : 1.01), pattern.Stretch
            select (type, layers, pattern)).Take(MostPatterns);
        return patterns.Select(each =>
            Laid(each.pattern, each.layers, new Slider(default, surface, each.type), zone, part.Task.Mounts.Separation));
    }

    private static Slider[] Laid(Pattern pattern, int layers, Slider model, Zone zone, double separation)
    {
        var height = model.Surface is GroundSurface ? 0 : zone.Bounds.Centre.Z;
        var sliders = new List<Slider>();
        for (var layer = 0; layer < layers; layer++)
        {
            // Even rows have a mirror image that shares no place with them; other layers step aside.
            var (mirrored, copy) = pattern.Rows == Rows.Even ? (layer % 2 == 1, layer / 2) : (false, layer);
            var copies = pattern.Rows == Rows.Even ? (layers + 1) / 2 : layers;
            var aside =
                copies == 1
                    ? default
                    : new Point2(double.CosPi(2.0 * copy / copies), double.SinPi(2.0 * copy / copies))
                        * (0.51 * separation / double.SinPi(1.0 / copies));
            var points = pattern.Points(mirrored).Select(point => (point + aside).At(height));
            sliders.AddRange(
                points
                    .Select(point => (point, Slider: model.MovedTo(point)))
                    .Where(each => each.Slider.At.XY.DistanceTo(each.point.XY) < model.Radius / 2)
                    .Select(each => each.Slider));
        }

        return [.. sliders];
    }

    /// <summary>The two smallest boxes around the footprint that lie along a wall, each both ways round.</summary>
    private static IEnumerable<Frame> Frames(Footprint footprint) =>
        footprint.Edges
            .OrderByDescending(edge => edge.Length)
            .Take(12)
            .Select(edge => Frame.Around(footprint, edge.Direction * (1 / edge.Length)))
            .OrderBy(frame => frame.Width * frame.Depth)
            .DistinctBy(frame => Math.Round(Math.Abs(frame.Along.X * frame.Along.Y), 2))
            .Take(2)
            .SelectMany(frame => new[] { frame, Frame.Around(footprint, frame.Along.Left) });

    private static IEnumerable<Pattern> Fitting(Frame frame, double radius)
    {
        var fewest = (int)(frame.Width / (2 * radius * MostStretch)) + 1;
        var most = (int)(frame.Width / (1.3 * radius)) + 2;
        for (var columns = fewest; columns <= most; columns++)
        {
            foreach (var rows in Enum.GetValues<Rows>())
            {
                var stretch = double.PositiveInfinity;
                for (var count = (int)(frame.Depth / (2 * radius * MostStretch)) + 1;
                    stretch > 1 && count < 3 + frame.Depth / radius;
                    count++)
                {
                    var pattern = new Pattern(frame, rows, columns, count, 0);
                    stretch = rows == Rows.Square || count > 1 ? pattern.Radius / radius : stretch;
                    if (stretch <= MostStretch)
                    {
                        yield return pattern with { Stretch = stretch };
                    }
                }
            }
        }
    }

    /// <summary>A box on the floor plan, turned to lie along a direction.</summary>
    private sealed record Frame(Point2 Origin, Point2 Along, double Width, double Depth)
    {
        public static Frame Around(Footprint footprint, Point2 along)
        {
            var turned = new Footprint([
                .. footprint.Outline.Select(corner => new Point2(corner.Dot(along), corner.Dot(along.Left))),
            ]);
            return new Frame(
                along * turned.Low.X + along.Left * turned.Low.Y,
                along,
                turned.High.X - turned.Low.X,
                turned.High.Y - turned.Low.Y);
        }
    }

    private sealed record Pattern(Frame Frame, Rows Rows, int Columns, int RowCount, double Stretch)
    {
        public int Count => Columns * RowCount + (Rows == Rows.Uneven ? RowCount / 2 : 0);

        /// <summary>The distance between sensors in a row.</summary>
        public double Pitch => Frame.Width / (Rows == Rows.Even ? Columns - 0.5 : Columns);

        /// <summary>The least radius at which it covers the frame.</summary>
        public double Radius
        {
            get
            {
                var (low, high) = (Pitch / 2, Pitch / 2 + Frame.Depth);
                for (var step = 0; step < 40; step++)
                {
                    var middle = (low + high) / 2;
                    (low, high) =
                        2 * Border(middle) + (RowCount - 1) * Rise(middle) >= Frame.Depth ? (low, middle) : (middle, high);
                }

                return high;
            }
        }

        public IEnumerable<Point2> Points(bool mirrored)
        {
            var radius = Radius;
            for (var row = 0; row < RowCount; row++)
            {
                var shifted = Rows != Rows.Square && row % 2 == (mirrored ? 0 : 1);
                for (var column = 0; column < Columns + (shifted && Rows == Rows.Uneven ? 1 : 0); column++)
                {
                    yield return Frame.Origin
                        + Frame.Along * (Pitch * (column + (shifted ? 0 : 0.5)))
                        + Frame.Along.Left * (Border(radius) + row * Rise(radius));
                }
            }
        }

        /// <summary>Half the width of the strip that one row covers alone.</summary>
        private double Border(double radius) => Math.Sqrt(Math.Max(0, radius * radius - Pitch * Pitch / 4));

        private double Rise(double radius) => Border(radius) + (Rows == Rows.Square ? Border(radius) : radius);
    }
}
