using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage;

/// <summary>Knows a reading that is sent again, by 64-bit fingerprints of each node's latest ones.</summary>
internal sealed class RecentReadings
{
    private const string Kind = "$recent";

    // The nodes share about a megabyte: each has from 16 to 4,096 fingerprints.
    private const int Budget = 131_072, Fewest = 16, Most = 4_096;

    // Past this the half that was heard longest ago is forgotten.
    private const int MostNodes = 40_000;

    // Without a boot count, the same seq and values may be a new reading after a reset; so they match for 5 to 10 minutes.
    private const long UncountedBootTicks = 5 * TimeSpan.TicksPerMinute;

    private readonly Dictionary<string, Latest> _nodes = [];
    private long _added;

    public RecentReadings(StateRecords state)
    {
        for (var reader = new ByteReader(state.Find(Kind, "")); !reader.AtEnd;)
        {
            var latest = _nodes[reader.Text()] = new Latest { Heard = _added++ };
            for (var count = reader.Number(); count > 0; count--)
            {
                latest.Prints.Add(reader.Number());
            }
        }
    }

    public StateRecord ToRecord()
    {
        var writer = new ByteWriter(_nodes.Sum(node => (4 * node.Key.Length) + 8 + (10 * node.Value.Prints.Count)));
        foreach (var (node, latest) in _nodes.OrderBy(node => node.Value.Heard))
        {
            if (writer.Length < StateRecord.MostBytes / 2)
            {
                writer.Text(node);
                writer.Number(latest.Prints.Count);
                latest.Prints.ForEach(writer.Number);
            }
        }

        return new StateRecord(Kind, "", writer.Written.ToArray());
    }

    public bool Contains(StoredReading reading) =>
        reading.Seq is not null && _nodes.TryGetValue(reading.Node, out var latest)
        && (latest.Prints.Contains(Fingerprint(reading, 0))
            || (reading.Boot is null && latest.Prints.Contains(Fingerprint(reading, -1))));

    /// <summary>False for a repeat.</summary>
    public bool TryAdd(StoredReading reading)
    {
        if (reading.Seq is null)
        {
            return true;
        }

        if (Contains(reading))
        {
            return false;
        }

        if (!_nodes.TryGetValue(reading.Node, out var latest))
        {
            MakeRoom();
            _nodes[reading.Node] = latest = new Latest();
        }

        var share = Math.Clamp(Budget / _nodes.Count, Fewest, Most);
        if (latest.Prints.Count >= share + (share / 4))
        {
            latest.Prints.RemoveRange(0, latest.Prints.Count - share);
            latest.Prints.Capacity = share + (share / 4);
        }

        latest.Prints.Add(Fingerprint(reading, 0));
        latest.Heard = _added++;
        return true;
    }

    private static long Fingerprint(StoredReading reading, int spansAway)
    {
        ReadOnlySpan<long?> fields =
        [
            reading.Boot ?? long.MinValue + (reading.Time.UtcTicks / UncountedBootTicks) + spansAway,
            reading.Seq,
            Hundredths.Of(reading.Temperature),
            Hundredths.Of(reading.Battery),
            Hundredths.Of(reading.Rssi),
            reading.Occupied is { } occupied ? (occupied ? 1 : 0) : null,
        ];
        var print = 0UL;
        foreach (var field in fields)
        {
            // The finaliser of SplitMix64. Fingerprints are stored, so the hash must be the same in every process.
            print += (ulong)(field ?? long.MinValue) + 0x9E3779B97F4A7C15;
            print = (print ^ (print >> 30)) * 0xBF58476D1CE4E5B9;
            print = (print ^ (print >> 27)) * 0x94D049BB133111EB;
            print ^= print >> 31;
        }

        return (long)print;
    }

    private void MakeRoom()
    {
        if (_nodes.Count >= MostNodes)
        {
            foreach (var node in _nodes.OrderBy(node => node.Value.Heard).Take(MostNodes / 2).ToList())
            {
                _nodes.Remove(node.Key);
            }
        }
    }

    private sealed class Latest
    {
        /// <summary>Oldest first.</summary>
        public List<long> Prints { get; } = [];

        public long Heard { get; set; }
    }
}
