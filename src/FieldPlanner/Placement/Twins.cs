using FieldKit.Planner.Mounts;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Placement;

/// <summary>Bare rooms that are the same but for where they stand, so that one plan serves them all.</summary>
internal static class Twins
{
    /// <summary>Equal for twins; unique for any other part.</summary>
    public static object KeyOf(Part part)
    {
        if (part.Zones is not [{ Room: { } room } zone]
            || part.HasInstalled
            || part.Surfaces.Count == 0
            || !part.Surfaces.All(surface => surface is RoomSurface { IsUnhindered: true } && ReferenceEquals(surface.Room, room))
        )
        {
            return part;
        }

        // The corner is taken to the millimetre, so that moving a plan by it keeps whole millimetres whole.
        var corner = CornerOf(part);
        var edges = room.Shape.Footprint.Edges.Select(edge =>
            $"{Text(edge.From.At(room.Shape.Floor) - corner)}{Text(edge.To.At(room.Shape.Ceiling) - corner)}");
        return $"{part.Task.Needs(zone)}{string.Concat(edges.Order(StringComparer.Ordinal))}";
    }

    /// <summary>The devices of one part, moved to its twin.</summary>
    public static List<Device> Copy(IEnumerable<Device> devices, Part from, Part to)
    {
        var shift = CornerOf(to) - CornerOf(from);
        var room = to.Zones[0].Room!;
        return
        [
            .. devices.Select(device =>
            {
                var at = (device.Place.At + shift).RoundedToMillimetres();
                var surface = to.Surfaces.First(each => each.GetType() == device.Place.Surface!.GetType());
                return device with
                {
                    Place = new Place(room.Shape.IsFlat ? at with { Z = room.Shape.Floor } : at, room, Listed: false)
                    {
                        Surface = surface,
                    },
                };
            }),
        ];
    }

    private static Point3 CornerOf(Part part) => part.Zones[0].Bounds.Low.RoundedToMillimetres();

    private static string Text(Point3 point) =>
        FormattableString.Invariant(
            $"({Math.Round(point.X, 10) + 0.0} {Math.Round(point.Y, 10) + 0.0} {Math.Round(point.Z, 10) + 0.0})");
}
