using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Storage.Packing;

/// <summary>What is left of many readings once they are summed up. Tallies add without loss.</summary>
internal sealed class Tally
{
    private long _count, _temperatures;
    private double _sum, _min = double.MaxValue, _max = double.MinValue;
    private double? _battery;
    private bool? _occupied;

    public static Tally Read(ref ByteReader reader)
    {
        var tally = new Tally { _count = reader.Number(), _temperatures = reader.Number() };
        if (tally._temperatures > 0)
        {
            tally._sum = Hundredths.Value(reader.Number());
            tally._min = Hundredths.Value(reader.Number());
            tally._max = Hundredths.Value(reader.Number());
        }

        tally._occupied = reader.Number() is >= 0 and var occupied ? occupied == 1 : null;
        tally._battery = reader.Number() == 1 ? Hundredths.Value(reader.Number()) : null;
        return tally;
    }

    public void Write(ByteWriter writer)
    {
        writer.Number(_count);
        writer.Number(_temperatures);
        if (_temperatures > 0)
        {
            writer.Number(Hundredths.Of(_sum) ?? 0);
            writer.Number(Hundredths.Of(_min) ?? 0);
            writer.Number(Hundredths.Of(_max) ?? 0);
        }

        writer.Number(_occupied switch { true => 1, false => 0, null => -1 });
        writer.Number(_battery is null ? 0 : 1);
        if (Hundredths.Of(_battery) is { } battery)
        {
            writer.Number(battery);
        }
    }

    public void Add(StoredReading reading)
    {
        _count++;
        if (reading.Temperature is { } temperature && !reading.Marks.HasFlag(ReadingMarks.Implausible))
        {
            AddTemperatures(1, temperature, temperature, temperature);
        }

        AddOthers(reading.Occupied, reading.Battery);
    }

    public void Add(Tally other)
    {
        _count += other._count;
        AddTemperatures(other._temperatures, other._sum, other._min, other._max);
        AddOthers(other._occupied, other._battery);
    }

    public ReadingSummary ToSummary(DateTimeOffset time, string? position, string? node) => new(time, position, node, _count)
    {
        Temperature = _temperatures == 0 ? null : Math.Round(Math.Round(_sum, 2) / _temperatures, 2),
        Min = _temperatures == 0 ? null : _min,
        Max = _temperatures == 0 ? null : _max,
        Occupied = _occupied,
        Battery = _battery,
    };

    private void AddTemperatures(long count, double sum, double min, double max)
    {
        _temperatures += count;
        _sum += sum;
        _min = Math.Min(_min, min);
        _max = Math.Max(_max, max);
    }

    private void AddOthers(bool? occupied, double? battery)
    {
        _occupied = _occupied == true ? true : occupied ?? _occupied;
        _battery = battery < _battery ? battery : _battery ?? battery;
    }
}
