using FieldKit.Planner.Mounts;
using FieldKit.Planner.Placement;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Relays;

/// <summary>The places at which relays, and sensors in exchange for others, are tried.</summary>
internal static class RelayPlaces
{
    /// <summary>The lattice is made finer only while it stays below this.</summary>
    private const int AmplePlaces = 5000;

    /// <summary>
    /// The layout's own places, a lattice on every mount, and even steps across each gap, where a lattice would waste
    /// range.
    /// </summary>
    public static List<Place> For(PlacementTask task, Layout sensors)
    {
        var radio = task.Scene.Site.Radio!;
        var lattice = task.Mounts.Places(radio.Range / 2);
        for (var divisions = 4; divisions <= 8 && 3 * lattice.Count <= AmplePlaces; divisions *= 2)
        {
            lattice = task.Mounts.Places(radio.Range / divisions);
        }

        var steps =
            from gap in SpanningTree([.. radio.Gateways, .. sensors.OnStations.Select(station => sensors.Stations[station].At)])
            let hops = (int)Math.Min(AmplePlaces, Math.Ceiling(gap.From.DistanceTo(gap.To) / radio.Range))
            from hop in Enumerable.Range(1, Math.Max(0, hops - 1))
            select gap.From.Toward(gap.To, (double)hop / hops);
        return [.. sensors.Places.Union(lattice).Union(radio.Gateways.Concat(steps).Select(task.Mounts.Nearest).OfType<Place>())];
    }

    /// <summary>For each mount that the lattice just fails to reach, the closest points of it and of what is reached.</summary>
    public static List<Place> Bridges(PlacementTask task, Layout layout)
    {
        var (radio, reach) = (task.Scene.Site.Radio!, layout.Network.Reach(_ => true));
        var ends = Enumerable.Range(0, layout.Stations.Count).Where(layout.Network.Forwards).ToLookup(reach.Reaches, EndOf);
        List<End> reached = [.. ends[true], .. radio.Gateways.Select(at => new End(at, null))];
        var near = new BoxTree(reached.Count, i => Box.Around(reached[i].At));
        var closest = ends[false].Concat(layout.Reach().CutOff.Select(station => EndOf(station) with { Surface = null }))
            .SelectMany(
                far => near.Touching(Box.Around(far.At).Grown(1.5 * radio.Range)), (far, i) => (Far: far, Near: reached[i]))
            .AggregateBy(
                pair => (pair.Far.Surface ?? (object)pair.Far.At, pair.Near.Surface),
                (Far: default(End), Near: default(End), Distance: double.PositiveInfinity),
                (best, pair) => pair.Far.At.DistanceTo(pair.Near.At) is var distance && distance < best.Distance
                    ? (pair.Far, pair.Near, distance)
                    : best);
        return [.. closest.SelectMany(pair => Approach(pair.Value.Far, pair.Value.Near)).Except(layout.Places)];

        End EndOf(int station) =>
            new(layout.Stations[station].At, layout.PlaceOf(station) is >= 0 and var place ? layout.Places[place].Surface : null);
    }

    /// <summary>Each moves in turn to its point nearest the other.</summary>
    private static IEnumerable<Place> Approach(End far, End near)
    {
        Place? first = null, second = null;
        for (var turn = 0; turn < 4; turn++)
        {
            first = far.Surface?.Nearest(second?.At ?? near.At);
            second = near.Surface?.Nearest(first?.At ?? far.At);
        }

        return new[] { first, second }.OfType<Place>();
    }

    /// <summary>Prim's algorithm.</summary>
    private static IEnumerable<(Point3 From, Point3 To)> SpanningTree(List<Point3> points)
    {
        var open = points.Skip(1).Select(point => (At: point, Nearest: points[0], Distance: double.PositiveInfinity)).ToArray();
        var last = points[0];
        for (var count = open.Length; count > 0; count--)
        {
            var next = 0;
            for (var i = 0; i < count; i++)
            {
                var distance = open[i].At.DistanceTo(last);
                open[i] = distance < open[i].Distance ? (open[i].At, last, distance) : open[i];
                next = open[i].Distance < open[next].Distance ? i : next;
            }

            yield return (open[next].Nearest, last = open[next].At);
            open[next] = open[count - 1];
        }
    }

    private readonly record struct End(Point3 At, Surface? Surface);
}
