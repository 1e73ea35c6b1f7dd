using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Testing;

/// <summary>Short ways to write down small sites.</summary>
internal static class Sketch
{
    public static Prism Block(double x0, double y0, double x1, double y1, double floor = 0, double ceiling = 3) =>
        new(Footprint.OfBox(x0, y0, x1, y1), floor, ceiling);

    /// <summary>The corners are x, y, x, y and so on.</summary>
    public static Prism Outline(double ceiling, params double[] corners) =>
        new(new Footprint([.. corners.Chunk(2).Select(pair => new Point2(pair[0], pair[1]))]), 0, ceiling);

    public static Site SiteOf(double range, params Prism[] rooms) => new()
    {
        Sensors = [new SensorType("heat", range)],
        Rooms = [.. rooms.Select((shape, i) => new Room(((char)('a' + i)).ToString(), shape))],
    };

    public static Position Sensor(double x, double y, double z, string? room = null) =>
        new(FormattableString.Invariant($"at {x} {y} {z}"), new Point3(x, y, z)) { Room = room };
}
