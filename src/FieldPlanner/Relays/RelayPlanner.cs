using FieldKit.Planner.Mounts;
using FieldKit.Planner.Placement;
using FieldKit.Shared.Radio;

namespace FieldKit.Planner.Relays;

/// <summary>The devices to add.</summary>
/// <param name="Sensors">Perhaps exchanged for others; proven wherever those given were.</param>
/// <param name="Relays">Where relays go.</param>
/// <param name="Faults">Why some devices are still cut off; empty when none is.</param>
internal sealed record RelayPlan(IReadOnlyList<Device> Sensors, IReadOnlyList<Place> Relays, IReadOnlyList<string> Faults);

/// <summary>Gives every device a radio path with as little added cost as it can.</summary>
internal static class RelayPlanner
{
    private const int MostRefinements = 3;

    public static RelayPlan Connect(PlacementTask task, IReadOnlyList<Device> sensors, RelayMethod method)
    {
        if (task.Scene.Site.Radio is null)
        {
            return new RelayPlan(sensors, [], []);
        }

        var layout = new Layout(task, [.. sensors.Select(sensor => sensor.Place).Distinct()], sensors);
        if (layout.Reach().IsConnected)
        {
            return new RelayPlan(sensors, [], []);
        }

        var places = RelayPlaces.For(task, layout);
        for (var round = 0; round <= MostRefinements; round++)
        {
            layout = new Layout(task, places, sensors);
            layout.Join(_ => 1, branches: !task.Scene.Site.Radio.Mesh);
            if (layout.Reach().IsConnected || RelayPlaces.Bridges(task, layout) is not { Count: > 0 } bridges)
            {
                break;
            }

            places = [.. places.Union(bridges)];
        }

        if (method == RelayMethod.Exchange)
        {
            new RelayExchange(task, layout).Improve();
        }

        return new RelayPlan([.. layout.Sensors], [.. layout.Relays], [.. Faults(task, layout)]);
    }

    private static IEnumerable<string> Faults(PlacementTask task, Layout layout)
    {
        var (radio, cutOff) = (task.Scene.Site.Radio!, layout.Reach().CutOff);
        if (cutOff.Count == 0)
        {
            yield break;
        }

        foreach (var gateway in radio.Gateways)
        {
            var alone = new RadioNetwork(task.Scene.Site with { Radio = radio with { Gateways = [gateway] } }, layout.Stations);
            if (!Enumerable.Range(0, alone.Count).Any(alone.HearsGateway))
            {
                var distance = layout.Stations.Min(station => station.At.DistanceTo(gateway));
                var walls = distance <= radio.Range ? $", less {radio.WallLoss:0.###} m for each wall in between" : "";
                yield return $"no mount can reach the gateway at {gateway}: the nearest is {distance:0.0##} m away "
                    + $"and the radio range is {radio.Range:0.###} m{walls}";
            }
        }

        var first = layout.Stations[cutOff[0]];
        var which = cutOff.Count == 1 ? "the device" : $"{cutOff.Count} devices, such as the one";
        var room = first.Room is null ? "" : $" in {first.Room}";
        yield return $"no chain of free mounts within radio range joins {which} at {first.At}{room} "
            + $"to {(radio.Gateways.IsEmpty ? "the others" : "a gateway")}";
    }
}
