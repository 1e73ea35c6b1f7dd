using FieldKit.Shared.Geometry;
using FieldKit.Shared.Radio;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Tests.Radio;

public class WallLossTests
{
    private static readonly Site Offices = new()
    {
        Sensors = [new SensorType("heat", 5)],
        Rooms =
        [
            RoomOf("a", 0, 0, 0),
            RoomOf("b", 4, 0, 0),
            RoomOf("c", 8, 0, 0),
            RoomOf("above", 0, 0, 3),
            RoomOf("above-b", 4, 0, 3),
        ],
        Openings = [new Prism(Footprint.OfBox(3.9, 3, 4.1, 3.8), 0, 2.1)],
    };

    [Theory]
    [InlineData("a", 1, 1, 3, "a", 3, 3, 3, 0)]
    [InlineData("a", 2, 2, 3, "b", 6, 2, 3, 1)]
    [InlineData("a", 2, 2, 3, "c", 10, 2, 3, 2)]
    [InlineData("a", 2, 3.4, 1, "b", 6, 3.4, 1, 0)]
    [InlineData("a", 2, 3.4, 2.5, "b", 6, 3.4, 2.5, 1)]
    [InlineData("a", 2, 2, 3, "above", 2, 2, 6, 1)]
    [InlineData("a", 4, 1, 2, "b", 4, 2, 2, 1)]
    [InlineData("a", 4, 1, 2, "a", 4, 2, 2, 0)]
    [InlineData("a", 2, 0, 2, "b", 6, 0, 2, 1)]
    [InlineData("a", 2, 2, 2, null, -3, 2, 2, 1)]
    [InlineData(null, -3, 2, 2, "a", 2, 2, 2, 1)]
    [InlineData(null, 0, 0, 3, "a", 2, 2, 3, 0)]
    public void RangeIsLostForEachWallOrFloor(
        string? room, double x, double y, double z, string? other, double u, double v, double w, int walls) =>
        Assert.Equal(walls, WallsBetween(Offices, new Station(new(x, y, z), room, true), new Station(new(u, v, w), other, true)));

    [Fact]
    public void ALinkAcrossACourtyardLeavesItsOwnRoom()
    {
        var ring = new Footprint([new(0, 0), new(9, 0), new(9, 9), new(0, 9)], [[new(3, 3), new(6, 3), new(6, 6), new(3, 6)]]);
        var site = Offices with { Rooms = [new Room("ring", new Prism(ring, 0, 3))], Openings = [] };

        Assert.Equal(1, WallsBetween(site, new Station(new(1, 4, 3), "ring", true), new Station(new(8, 5, 3), "ring", true)));
    }

    [Fact]
    public void WallsAgreeWithAWalkAlongTheLink()
    {
        var random = new Random(3);
        var seen = new HashSet<int>();
        for (var trial = 0; trial < 150; trial++)
        {
            var rooms = Enumerable.Range(0, 18)
                .Where(_ => random.Next(5) > 0)
                .Select(i => RoomOf($"r{i}", 4 * (i % 3), 4 * (i / 3 % 3), 3 * (i / 9)));
            var doors = Enumerable.Range(0, 6).Select(_ => (X: 4 * random.Next(1, 3), Y: random.Next(10) + 0.3))
                .Select(door => new Prism(Footprint.OfBox(door.X - 0.1, door.Y, door.X + 0.1, door.Y + 2), 0, 2.5));
            var site = Offices with { Rooms = [.. rooms], Openings = [.. doors] };
            var (a, b) = (Somewhere(), Somewhere());
            var walked = Math.Max(Exits(site, a, b), Exits(site, b, a));

            Assert.Equal((a, b, walked), (a, b, WallsBetween(site, new Station(a, null, true), new Station(b, null, true))));
            seen.Add(walked);
        }

        Assert.Superset(new HashSet<int> { 0, 1, 2, 3, 4 }, seen);

        Point3 Somewhere() =>
            new(0.01 + random.Next(1398) / 100.0 - 1.005, random.Next(1400) / 100.0 - 1.005, 0.015 + random.Next(597) / 100.0);
    }

    private static Room RoomOf(string id, double x, double y, double floor) =>
        new(id, new Prism(Footprint.OfBox(x, y, x + 4, y + 4), floor, floor + 3));

    /// <summary>The fewest walls' worth of spare range at which the two are linked.</summary>
    private static int WallsBetween(Site site, Station a, Station b) => Enumerable.Range(0, 20).First(walls =>
        new RadioNetwork(site with { Radio = new RadioRules(a.At.DistanceTo(b.At) + 2 * walls) { WallLoss = 2 } }, [a, b])
            .Links(0, 1));

    private static int Exits(Site site, Point3 from, Point3 to)
    {
        const int Steps = 20_000;
        var exits = 0;
        foreach (var box in site.Rooms.Select(room => room.Shape.Bounds).Where(box => box.Touches(Box.Around(from, to))))
        {
            for (var step = 0; step < Steps; step++)
            {
                var next = from.Toward(to, (step + 1.0) / Steps);
                if (box.Contains(from.Toward(to, (double)step / Steps)) && !box.Contains(next))
                {
                    exits += site.Openings.Any(door => door.Bounds.Contains(next)) ? 0 : 1;
                }
            }
        }

        return exits;
    }
}
