using System.Collections.Concurrent;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Simulation;

/// <summary>What a thermometer reads in the simulated building. It is for trying the gateway, and no model of a fire.</summary>
internal sealed class Climate(TimeProvider clock)
{
    /// <summary>°C a second under the ceiling of a burning room.</summary>
    private const double FireRate = 4;

    private const double MostFromFire = 180;

    /// <summary>°C: enough to find a node by, and short of a fast rise.</summary>
    private const double FromHand = 6;

    private static readonly TimeSpan HandStays = TimeSpan.FromSeconds(20);

    private readonly ConcurrentDictionary<string, long> _fires = new();
    private readonly ConcurrentDictionary<string, long> _hands = new();

    public void StartFire(string room) => _fires.TryAdd(room, clock.GetTimestamp());

    public void PutOut(string room) => _fires.TryRemove(room, out _);

    public void Warm(string position) => _hands[position] = clock.GetTimestamp();

    public double TemperatureAt(Position position)
    {
        var temperature = 21 + Math.Sin(position.At.X / 7 + position.At.Y / 5 + position.At.Z)
            + Random.Shared.NextDouble() * 0.1;
        if (_hands.TryGetValue(position.Id, out var touched) && clock.GetElapsedTime(touched) < HandStays)
        {
            temperature += FromHand;
        }

        if (position.Room is { } room && _fires.TryGetValue(room, out var lit))
        {
            temperature += Math.Min(MostFromFire, FireRate * clock.GetElapsedTime(lit).TotalSeconds);
        }

        return Math.Round(temperature, 2);
    }
}
