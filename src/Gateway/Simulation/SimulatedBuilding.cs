using System.Text.Json.Nodes;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Simulation;

/// <summary>A simulated node at each fitted position of a plan, and the things that can be done to them. Thread-safe.</summary>
/// <remarks>Each action returns false when there is no such position or room.</remarks>
internal sealed class SimulatedBuilding(Site plan, SimulatedLink link, TimeProvider clock) : IAsyncDisposable
{
    private readonly Lock _changing = new();
    private readonly Climate _climate = new(clock);
    private readonly Dictionary<string, Position> _positions =
        plan.Positions.Where(position => position.Node is not null).ToDictionary(position => position.Id);

    private readonly Dictionary<string, (CancellationTokenSource Power, Task Running)> _powered = [];

    public int Running => _powered.Count;

    public void Start()
    {
        foreach (var position in _positions.Values.Where(position => !position.Failed))
        {
            Repair(position.Id);
        }
    }

    /// <summary>Cuts the power of the position's node.</summary>
    public bool Fail(string position)
    {
        lock (_changing)
        {
            if (_powered.Remove(position, out var node))
            {
                node.Power.Cancel();
            }

            return _positions.ContainsKey(position);
        }
    }

    public bool Repair(string position)
    {
        lock (_changing)
        {
            if (_positions.TryGetValue(position, out var place) && !_powered.ContainsKey(position))
            {
                var power = new CancellationTokenSource();
                var node = new SimulatedNode(place.Node!, link, () => Measure(place), clock);
                _powered[position] = (power, Task.Run(() => node.RunAsync(power.Token)));
            }

            return place is not null;
        }
    }

    public bool Warm(string position) => Do(_positions.ContainsKey(position), () => _climate.Warm(position));

    public bool StartFire(string room) => Do(HasRoom(room), () => _climate.StartFire(room));

    public bool PutOut(string room) => Do(HasRoom(room), () => _climate.PutOut(room));

    public async ValueTask DisposeAsync()
    {
        List<(CancellationTokenSource Power, Task Running)> nodes;
        lock (_changing)
        {
            nodes = [.. _powered.Values];
            _powered.Clear();
        }

        nodes.ForEach(node => node.Power.Cancel());
        await Task.WhenAll(nodes.Select(node => node.Running));
    }

    private static bool Do(bool isKnown, Action act)
    {
        if (isKnown)
        {
            act();
        }

        return isKnown;
    }

    private bool HasRoom(string id) => plan.Rooms.Any(room => room.Id == id);

    private JsonObject Measure(Position position)
    {
        var reading = new JsonObject { ["rssi"] = -55 - Random.Shared.Next(10) };
        if (position.Role == Role.Sensor)
        {
            reading["temperature"] = _climate.TemperatureAt(position);
            if (plan.TypeOf(position).BatteryHours is not null)
            {
                reading["battery"] = position.Battery;
            }
        }

        return reading;
    }
}
