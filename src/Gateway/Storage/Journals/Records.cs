using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage.Journals;

/// <summary>The three kinds of record in the journal.</summary>
internal static class Records
{
    private const int Reading = 1, Event = 2, State = 3;

    public static void WriteReading(ByteWriter writer, StoredReading reading)
    {
        writer.Number(Reading);
        writer.Text(reading.Node);
        writer.Text(reading.Position);
        new ReadingCodec(0).Write(writer, reading);
    }

    public static void WriteEvent(ByteWriter writer, StoredEvent entry)
    {
        writer.Number(Event);
        EventCodec.Write(writer, entry);
    }

    public static void WriteState(ByteWriter writer, List<StateRecord> records)
    {
        foreach (var record in records)
        {
            writer.Number(State);
            record.Write(writer);
        }
    }

    /// <summary>Does again what the records of one frame once did, and returns the state after them.</summary>
    public static StateRecords Replay(ReadOnlySpan<byte> batch, Segment segment, RecentReadings recent, StateRecords state)
    {
        for (var reader = new ByteReader(batch); !reader.AtEnd;)
        {
            switch (reader.Number())
            {
                case Reading:
                    var (node, position) = (reader.Text(), reader.OptionalText());
                    var reading = new ReadingCodec(0).Read(ref reader, node, position);
                    segment.Add(reading);
                    recent.TryAdd(reading);
                    break;
                case Event:
                    segment.Events.Add(EventCodec.Read(ref reader));
                    break;
                case State:
                    state = state.With(StateRecord.Read(ref reader));
                    break;
                default:
                    throw new InvalidDataException("A record is of an unknown kind.");
            }
        }

        return state;
    }
}
