using System.Collections.Immutable;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Tests.Healing.Simulation;

/// <summary>Random plans, and schedules that no planner would give: the monitor must be safe under any.</summary>
internal static class RandomBuilding
{
    public static Site Plan(Random random)
    {
        var k = random.Next(1, 3);
        var wall = 6 + random.Next(5);
        Room[] rooms =
        [
            new("hall", new Prism(Footprint.OfBox(0, 0, wall, 4), 0, 3)),
            new("lab", new Prism(Footprint.OfBox(wall, 0, wall + 4, 4), 0, 3)),
        ];
        var positions = rooms.SelectMany(room =>
            Enumerable.Range(0, k + random.Next(1, room == rooms[0] ? 5 : 3)).Select(number => Somewhere(room, number, random)));
        return new Site
        {
            K = k,
            Spare = 1,
            Sensors = [new SensorType("cell", 7.5) { BatteryHours = random.Next(300, 1200) }, new SensorType("mains", 7.5)],
            Rooms = [.. rooms],
            Openings = [new Prism(Footprint.OfBox(wall - 0.1, 1, wall + 0.1, 3), 0, 2.1)],
            Positions = [.. positions],
        };
    }

    public static WakeSchedule Schedule(Site plan, Random random)
    {
        var (slots, share) = (random.Next(1, 20), random.NextDouble());
        ImmutableArray<SlotRange> Ranges() =>
        [
            .. Enumerable.Range(0, slots).Where(_ => random.NextDouble() < share).Select(slot => new SlotRange(slot, slot + 1)),
        ];

        return new WakeSchedule(
            slots,
            plan.Positions.Where(position => !position.Failed).ToImmutableDictionary(position => position.Id, _ => Ranges()));
    }

    private static Position Somewhere(Room room, int number, Random random)
    {
        var bounds = room.Shape.Bounds;
        var x = bounds.Low.X + (bounds.Size.X * (0.1 + (0.8 * random.NextDouble())));
        var at = new Point3(x, 1 + (2 * random.NextDouble()), 3).RoundedToMillimetres();
        return new Position($"{room.Id}-{number}", at) { Room = room.Id, Sensor = random.Next(8) == 0 ? "mains" : "cell" };
    }
}
