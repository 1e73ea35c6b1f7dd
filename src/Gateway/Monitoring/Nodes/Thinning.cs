using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Monitoring.Nodes;

/// <summary>Keeps the changes of a node that repeats itself, and one repeat a minute to show that it lived.</summary>
internal sealed class Thinning
{
    private double _keptAt = Timeline.LongAgo;
    private double? _temperature;
    private double? _battery;
    private bool? _occupied;
    private ReadingMarks _marks;

    public bool Repeats(StoredReading reading, double now) =>
        now - _keptAt < Timeline.Minute
        && reading.Marks == _marks
        && (reading.Temperature ?? _temperature) == _temperature
        && (reading.Battery ?? _battery) == _battery
        && (reading.Occupied ?? _occupied) == _occupied;

    public void Keep(StoredReading reading, double now)
    {
        (_keptAt, _marks) = (now, reading.Marks);
        _temperature = reading.Temperature ?? _temperature;
        _battery = reading.Battery ?? _battery;
        _occupied = reading.Occupied ?? _occupied;
    }
}
