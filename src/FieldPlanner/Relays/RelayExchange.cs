using FieldKit.Planner.Placement;
using FieldKit.Shared.Radio;

namespace FieldKit.Planner.Relays;

/// <summary>
/// Ruin and recreate. Each round takes away a few devices that stand together, mends coverage and connectivity at random,
/// prunes, and keeps the outcome if it is proven and hardly dearer. So a cover gives way to an equal one with fewer relays.
/// </summary>
internal sealed class RelayExchange(PlacementTask task, Layout layout)
{
    /// <summary>Links looked at, for a search of about a second.</summary>
    private const double Work = 1.5e7;

    private readonly Random random = new(task.Seed);
    private readonly ExchangeRows rows = new(task, layout);
    private readonly RadioReach reachable = layout.Network.Reach(_ => true);
    private readonly int[] original = [.. Enumerable.Range(0, layout.Places.Count).Select(place => layout[place])];
    private readonly double step = Math.Max(1e-3, layout.CostOf(Layout.Relay));
    private readonly double dearest =
        Math.Max(1e-3, task.Scene.Site.Sensors.Max(type => type.Cost) + layout.CostOf(Layout.Relay));

    /// <summary>What each place that has changed in this round held at its start.</summary>
    private readonly Dictionary<int, int> before = [];

    public void Improve()
    {
        layout.Changed += (place, content) => before.TryAdd(place, content);
        var best = Snapshot();
        var (least, current) = (Score(), double.PositiveInfinity);
        var links = layout.Stations.Count + layout.OnStations.Sum(station => layout.Network.Neighbours(station).Length);
        var rounds = Math.Clamp(Work / links, 150, 150 + 100 * layout.Taken.Count) * (task.Limit.IsTimed ? 10 : 1);

        // Each search for a path to a device that no mount reaches goes through every station.
        rounds /= layout.Reach().IsConnected ? 1 : 5;
        for (var round = 0; round < rounds && (round < 2 || !task.Limit.IsReached); round++)
        {
            // The first round only prunes the spanning tree, and the second lays all relays anew.
            before.Clear();
            List<int> ruined = round == 0
                ? []
                : round == 1 ? layout.Taken.FindAll(place => layout[place] == Layout.Relay) : Neighbourhood();
            ruined.ForEach(place => layout.Put(place, Layout.Empty));
            var score = Recreate(sensorsToo: round > 1) ? Score() : double.PositiveInfinity;
            var warmth = 0.25 * step * (1 - round / rounds);
            if (score <= Math.Min(current - warmth * Math.Log(1 - random.NextDouble()), least + 2.5 * step)
                && rows.HoldsWithout(Removed()))
            {
                current = score;
                (best, least) = score < least ? (Snapshot(), score) : (best, least);
            }
            else
            {
                before.ToList().ForEach(change => layout.Put(change.Key, change.Value));
            }

            if (current <= least && !layout.Relays.Any() && layout.Reach().IsConnected)
            {
                break;
            }
        }

        layout.Taken.ToList().ForEach(place => layout.Put(place, Layout.Empty));
        best.ForEach(device => layout.Put(device.Place, device.Content));
    }

    private List<(int Place, int Content)> Snapshot() => layout.Taken.ConvertAll(place => (place, layout[place]));

    private IEnumerable<(int Place, int Type)> Removed() =>
        before.Where(change => change.Value >= 0 && layout[change.Key] != change.Value)
            .Select(change => (change.Key, change.Value));

    /// <summary>
    /// A device cut off outweighs any cost. Of equal layouts, the one that keeps more of the given sensors is better.
    /// </summary>
    private double Score() => layout.Reach().CutOff.Count * 1e4 * dearest
        + layout.Taken.Sum(
            place => layout.CostOf(layout[place]) + (layout[place] >= 0 && layout[place] != original[place] ? 1e-4 * step : 0));

    /// <summary>The devices nearest to a relay, to a device that is cut off, or now and then to any device.</summary>
    private List<int> Neighbourhood()
    {
        var cutOff = layout.Reach().CutOff.Select(layout.PlaceOf).Where(place => place >= 0);
        List<int> centres = [.. layout.Taken.Where(place => layout[place] == Layout.Relay), .. cutOff];
        centres = centres.Count == 0 || random.Next(4) == 0 ? layout.Taken : centres;
        if (centres.Count == 0)
        {
            return [];
        }

        var centre = layout.Places[centres[random.Next(centres.Count)]].At;
        var relaysOnly = random.Next(3) == 0;
        return
        [
            .. layout.Taken.Where(place => !relaysOnly || layout[place] == Layout.Relay)
                .OrderBy(place => layout.Places[place].At.DistanceTo(centre) * (1 + random.NextDouble()))
                .Take(1 + random.Next(8))
                .Where(place => layout[place] == Layout.Relay || rows.MayMove(place)),
        ];
    }

    private bool Recreate(bool sensorsToo)
    {
        // Relays laid first show the way: a sensor that takes the place of one costs only the difference.
        if (random.Next(2) == 0)
        {
            Join();
        }

        if (!Cover())
        {
            return false;
        }

        Join();
        while (PruneOne(sensorsToo))
        {
            // What is spare depends on what has gone.
        }

        return true;
    }

    /// <summary>Of paths with equally many relays it favours those whose relays hear many devices that are cut off.</summary>
    private void Join()
    {
        var (salt, pull) = (random.Next() | 1, 0.45 * Math.Sqrt(random.NextDouble()));
        while (layout.Reach() is { IsConnected: false } reach)
        {
            var hears = Hearing(reach.CutOff);
            var most = Math.Max(1, hears.Max());
            double Weight(int station) => 1 + 0.1 * Noise(station, salt) - pull * hears[station] / most;
            if (!layout.Join(Weight, branches: true, onePath: true))
            {
                return;
            }
        }
    }

    private static double Noise(int station, int salt) =>
        (uint)((station + 1L) * (station + salt) * 2654435761L >> 7) % 1024 / 1024.0;

    /// <summary>For each station, how many of these it is linked to.</summary>
    private int[] Hearing(IEnumerable<int> stations)
    {
        var hears = new int[layout.Stations.Count];
        foreach (var station in stations)
        {
            foreach (var other in layout.Network.Neighbours(station))
            {
                hears[other]++;
            }
        }

        return hears;
    }

    private bool Cover()
    {
        while (rows.Lacking(random) is { } row)
        {
            var reach = layout.Reach();
            var (toReached, toCutOff) =
                (Hearing(layout.OnStations.Where(s => reach.Reaches(s) && layout.Network.Forwards(s))), Hearing(reach.CutOff));
            var free = row.Options.Where(option => layout[option.Place] < 0 && !layout.IsCrowded(option.Place));
            if (free.MinBy(option => Price(option, toReached, toCutOff)) is not { } chosen)
            {
                return false;
            }

            layout.Put(chosen.Place, chosen.Type);
        }

        return true;
    }

    /// <summary>
    /// Cost for each short row covered, counting a relay that the sensor would need, or one that it would save.
    /// </summary>
    private double Price(ExchangeRows.Option option, int[] toReached, int[] toCutOff)
    {
        var station = layout.StationOf(option.Place, option.Type);
        var (isJoined, forwards) =
            (toReached[station] > 0 || layout.Network.HearsGateway(station), layout.Network.Forwards(station));
        var relays = layout[option.Place] == Layout.Relay ? (forwards ? -0.9 : 1)
            : forwards && toCutOff[station] > 0 ? (isJoined ? -0.5 : 0)
            : isJoined ? 0 : 1;
        var own = layout.CostOf(option.Type);
        var cost = Math.Max(0.2 * own, own + relays * step) + (reachable.Reaches(station) ? 1e-6 : 1e4 * dearest);
        var familiar = original[option.Place] == option.Type ? 0.8 : 1;
        return cost * familiar * (1 + random.NextDouble()) / option.Rows.Count(row => row.Lack > 0);
    }

    /// <summary>
    /// Takes away a device that neither coverage nor any route needs, or makes a relay of a sensor that only routes
    /// need.
    /// </summary>
    private bool PruneOne(bool sensorsToo)
    {
        var reach = layout.Reach();
        var gates = Dominators.Of(layout.Network, reach).ToHashSet();
        var changed = before.Keys.Select(place => layout.Places[place].At).ToList();
        var near = 2 * task.Scene.Site.Sensors.Max(type => type.Range);
        var spare = layout.Taken.Where(place => layout[place] == Layout.Relay
            || (sensorsToo && changed.Exists(at => at.DistanceTo(layout.Places[place].At) <= near) && rows.IsSpare(place)));
        foreach (var place in spare.OrderBy(_ => random.Next()))
        {
            var (content, station) = (layout[place], layout.StationOf(place, layout[place]));
            var isNeeded = station == reach.Hub ? reach.Dependents().ContainsKey(station) : gates.Contains(station);
            if (!isNeeded || (content >= 0 && layout.CostOf(Layout.Relay) <= layout.CostOf(content)))
            {
                layout.Put(place, isNeeded ? Layout.Relay : Layout.Empty);
                return true;
            }
        }

        return false;
    }
}
