using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;
using FieldKit.Shared.Terrain;

namespace FieldKit.Testing;

/// <summary>Seeded sites. Half of them keep to half metres, so that walls, sensors and shadows often line up exactly.</summary>
internal static class RandomSites
{
    /// <summary>An irregular room with a neighbour to its east and perhaps one above, openings and obstacles.</summary>
    public static Site Building(Random random)
    {
        var aligned = random.Next(2) == 0;
        double Between(double low, double high) =>
            aligned
                ? Math.Round(2 * (low + random.NextDouble() * (high - low))) / 2
                : Math.Round(low + random.NextDouble() * (high - low), 3);

        var height = random.Next(5) == 0 ? 0 : 3;
        var (notchX, notchY) = (Between(2, 6), Between(5, 7));
        var main = random.Next(3) switch
        {
            0 => Sketch.Block(0, 0, 10, 8, 0, height),
            1 => Sketch.Outline(height, 0, 0, 10, 0, 10, 8, notchX, 8, Between(2, 6), notchY, Between(0, 1), notchY),
            _ => new Prism(
                new Footprint(Footprint.OfBox(0, 0, 10, 8).Outline, [Footprint.OfBox(notchX, 3, notchX + 1.5, notchY).Outline]),
                0,
                height),
        };
        var gap = random.Next(3) switch
        {
            0 => 0,
            1 => 0.2,
            _ => -0.5,
        };
        var site = Sketch.SiteOf(
            Between(5, 9),
            main,
            Sketch.Block(10 + gap, Between(0, 2), 15, Between(6, 9), 0, height == 0 ? 0 : Between(2.5, 4)));
        var door = Between(1, 4);
        site = site with
        {
            Sensors =
            [
                site.Sensors[0],
                new SensorType("other", Between(4, 8)) { Shape = (RangeShape)random.Next(2), Cost = 0.8 },
            ],
            Openings =
                random.Next(4) == 0
                    ? []
                    : [Sketch.Block(9.5, door, 10.5, door + Between(1, 3), Between(0, 0.6), Between(2, 3.2))],
            Obstacles =
            [
                .. Enumerable
                    .Range(0, random.Next(3))
                    .Select(_ => (X: Between(1, 13), Y: Between(0, 7)))
                    .Select(at =>
                        Sketch.Block(
                            at.X,
                            at.Y,
                            at.X + Between(0.5, 1.5),
                            at.Y + Between(0.5, 1),
                            0,
                            random.Next(2) == 0 ? 4 : Between(0.5, 2))),
            ],
        };
        return height == 0 || random.Next(3) > 0
            ? site
            : site with
            {
                Rooms = site.Rooms.Add(new Room("above", Sketch.Block(0, 0, 8, 5, 3, 6))),
                Openings = site.Openings.Add(Sketch.Block(1, 1, Between(2, 5), 2.5, 2.5, 3.5)),
            };
    }

    /// <summary>The site with sensors on ceilings, walls, corners and in mid-air.</summary>
    public static Site WithSensors(Site site, Random random, int count)
    {
        var positions = new List<Position>();
        while (positions.Count < count)
        {
            var room = site.Rooms[random.Next(3) == 0 ? random.Next(site.Rooms.Length) : random.Next(2)];
            var (shape, edge) = (room.Shape, room.Shape.Footprint.Edges[random.Next(room.Shape.Footprint.Edges.Length)]);
            var inPlan = random.Next(6) switch
            {
                0 => edge.From,
                1 => edge.At(random.Next(1, 4) / 4.0),
                2 => new Point2(random.Next(16), random.Next(9)),
                _ => new Point2(random.NextDouble() * 15, random.NextDouble() * 9),
            };
            var at = inPlan.At(random.Next(3) > 0 ? shape.Ceiling : shape.Floor + shape.Height * random.NextDouble());
            if (shape.Contains(at, 1e-12))
            {
                positions.Add(
                    new Position($"p{positions.Count}", at)
                    {
                        Room = room.Id,
                        Sensor = site.Sensors[random.Next(site.Sensors.Length)].Id,
                    });
            }
        }

        return site with { Positions = [.. positions] };
    }

    /// <summary>Rough ground of 60 m square, with a few centres missing.</summary>
    public static HeightGrid Hills(Random random, double relief)
    {
        var heights = Enumerable.Range(0, 49).Select(_ => random.Next(30) == 0 ? double.NaN : relief * random.NextDouble());
        return new HeightGrid(7, 7, new Point2(500_000, 4_000_000), new Point2(10, 10), [.. heights]);
    }
}
