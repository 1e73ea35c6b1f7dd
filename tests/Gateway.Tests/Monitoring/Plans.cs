using System.Collections.Immutable;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Tests.Monitoring;

/// <summary>Small plans whose coverage is plain to see.</summary>
internal static class Plans
{
    public static Room Room(string id, double x0, double x1) => new(id, new Prism(Footprint.OfBox(x0, 0, x1, 4), 0, 3));

    public static Position At(string id, double x, string room = "hall") => new(id, new Point3(x, 2, 3)) { Room = room };

    /// <summary>A 4 m room that each of its sensors a, b, c... covers whole.</summary>
    public static Site Hall(int sensors, int k = 1, double? batteryHours = null) => new()
    {
        K = k,
        Sensors = [new SensorType("heat", 6) { BatteryHours = batteryHours }],
        Rooms = [Room("hall", 0, 4)],
        Positions = [.. Enumerable.Range(0, sensors).Select(index => At(((char)('a' + index)).ToString(), 1 + (0.5 * index)))],
    };

    /// <summary>A 16 m room whose halves need west and east, and a closed store beside it with its own sensor.</summary>
    public static Site Wing() => new()
    {
        Sensors = [new SensorType("heat", 6)],
        Rooms = [Room("hall", 0, 16), Room("store", 16, 20)],
        Positions = [At("west", 4), At("east", 12), At("s", 18, "store")],
    };

    public static Site With(this Site plan, string position, Func<Position, Position> change) =>
        plan with { Positions = [.. plan.Positions.Select(other => other.Id == position ? change(other) : other)] };

    /// <summary>Each text names the one-letter positions that are awake in its slot.</summary>
    public static WakeSchedule Schedule(params string[] slots) => new(
        slots.Length,
        string.Concat(slots).Distinct().ToImmutableDictionary(
            id => id.ToString(),
            id => slots.Index()
                .Where(slot => slot.Item.Contains(id))
                .Select(slot => new SlotRange(slot.Index, slot.Index + 1))
                .ToImmutableArray()));
}
