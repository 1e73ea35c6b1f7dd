using System.Runtime.CompilerServices;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Storage.Packing;

/// <summary>
/// Codes a run of readings, each as its differences from the one before: a mask of the fields it has, its time, and
/// those fields. A steady node's reading takes about nine bytes.
/// </summary>
/// <param name="origin">The time before the first reading, in milliseconds since 1970.</param>
internal struct ReadingCodec(long origin)
{
    // The usual fields come first, so that their mask fits in one byte.
    private const int Temperature = 1, Battery = 2, Rssi = 4, Boot = 8, Seq = 16, Vacant = 32, Occupied = 64, MarksShift = 7;

    private long _time = origin;
    private long _temperature, _battery, _rssi, _boot, _seq;

    public void Write(ByteWriter writer, StoredReading reading)
    {
        var temperature = Hundredths.Of(reading.Temperature);
        var battery = Hundredths.Of(reading.Battery);
        var rssi = Hundredths.Of(reading.Rssi);
        var numbers = Bit(temperature, Temperature) | Bit(battery, Battery) | Bit(rssi, Rssi);
        var counters = Bit(reading.Boot, Boot) | Bit(reading.Seq, Seq);
        var presence = reading.Occupied switch { true => Occupied, false => Vacant, null => 0 };
        writer.Number(numbers | counters | presence | ((int)reading.Marks << MarksShift));
        Write(writer, reading.Time.ToUnixTimeMilliseconds(), ref _time);
        Write(writer, temperature, ref _temperature);
        Write(writer, battery, ref _battery);
        Write(writer, rssi, ref _rssi);
        Write(writer, reading.Boot, ref _boot);
        Write(writer, reading.Seq, ref _seq);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StoredReading Read(ref ByteReader reader, string node, string? position)
    {
        var mask = (int)reader.Number();
        _time += reader.Number();
        return new StoredReading(node, position, DateTimeOffset.FromUnixTimeMilliseconds(_time))
        {
            Temperature = (mask & Temperature) == 0 ? null : Hundredths.Value(_temperature += reader.Number()),
            Battery = (mask & Battery) == 0 ? null : Hundredths.Value(_battery += reader.Number()),
            Rssi = (mask & Rssi) == 0 ? null : Hundredths.Value(_rssi += reader.Number()),
            Boot = (mask & Boot) == 0 ? null : _boot += reader.Number(),
            Seq = (mask & Seq) == 0 ? null : _seq += reader.Number(),
            Occupied = (mask & (Occupied | Vacant)) == 0 ? null : (mask & Occupied) != 0,
            Marks = (ReadingMarks)(mask >> MarksShift),
        };
    }

    private static int Bit(long? value, int bit) => value is null ? 0 : bit;

    private static void Write(ByteWriter writer, long? value, ref long previous)
    {
        if (value is { } number)
        {
            writer.Number(number - previous);
            previous = number;
        }
    }
}
