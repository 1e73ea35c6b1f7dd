using FieldKit.Planner.Mounts;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Placement;

/// <summary>Turns new devices into positions, numbered after their rooms or mounts from west to east.</summary>
internal static class PositionNames
{
    public static List<Position> Of(PlacementTask task, IEnumerable<Device> sensors, IEnumerable<Place> relays)
    {
        var site = task.Scene.Site;

        // A position's id is also its node's by default, so it must not be a fitted node's either.
        var taken = site.Positions.SelectMany(position => new[] { position.Id, position.Node }).ToHashSet();
        var unnamed = sensors
            .Select(sensor => (Stem: StemOf(sensor.Place), sensor.Place, Sensor: (string?)sensor.Type.Id))
            .OrderBy(each => each.Place.Room is { } room ? task.Scene.ZoneOf(room).Index : int.MaxValue)
            .Concat(relays.Select(place => (Stem: "relay", Place: place, Sensor: (string?)null)));
        var positions = new List<Position>();
        foreach (var group in unnamed.GroupBy(each => each.Stem))
        {
            var (number, digits) = (0, Math.Max(2, $"{group.Count()}".Length));
            foreach (var (stem, place, sensor) in group.OrderBy(each => (each.Place.At.X, each.Place.At.Y, each.Place.At.Z)))
            {
                string id;
                do
                {
                    id = $"{stem}-{$"{++number}".PadLeft(digits, '0')}";
                } while (!taken.Add(id));

                positions.Add(
                    new Position(id, place.At)
                    {
                        Room = place.Room?.Id,
                        Sensor = sensor,
                        Role = sensor is null ? Role.Relay : Role.Sensor,
                    });
            }
        }

        return positions;
    }

    private static string StemOf(Place place) =>
        place.Room?.Id ?? (place.Surface as ListedSurface)?.Mount.Id ?? SiteTerrain.ZoneId;
}
