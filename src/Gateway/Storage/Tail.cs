using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage.Journals;
using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage;

/// <summary>All that is not in the archive yet: it goes to the journal, and stays in memory. Safe for any thread.</summary>
internal sealed class Tail
{
    // While the disk fails, this much waits for it: hours of a large building. State and events may use as much again.
    private const int MostWaitingBytes = 8 << 20;

    // While only the archive fails, this many segments wait for it.
    private const int MostSegments = 48;

    // An event is shown before it is synced. Its id comes from a block reserved ahead, so that a crash cannot reuse it.
    private const string EventIdKind = "$event-ids";
    private const int ReservedEventIds = 100_000;

    private static readonly Task Refusal = Task.FromCanceled(new CancellationToken(canceled: true));

    private readonly Lock _gate = new();
    private readonly Journal _journal;
    private readonly RecentReadings _recent;
    private readonly List<Segment> _segments;
    private readonly Action _onSealed;
    private long _nextEventId;
    private long _reservedUntil;

    /// <summary>The state that the journal has, if later changes were turned away; the next save catches up.</summary>
    private StateRecords? _journaled;
    private bool _closed;

    public Tail(Journal journal, Recovery recovery, long lastArchivedEventId, Action onSealed)
    {
        (_journal, _recent, State, _onSealed) = (journal, recovery.Recent, recovery.State, onSealed);
        _segments = [.. recovery.Segments, Segment.Start((recovery.Segments.LastOrDefault()?.Number ?? 0) + 1)];
        LastEventId = Math.Max(lastArchivedEventId, _segments.SelectMany(segment => segment.Events).LastOrDefault()?.Id ?? 0);
        _nextEventId = Math.Max(LastEventId + 1, State.Find(EventIdKind, "") is { } bytes ? new ByteReader(bytes).Number() : 0);
        ReserveEventIds(ReservedEventIds);
    }

    public StateRecords State { get; private set; }

    public long LastEventId { get; private set; }

    public long Readings { get; private set; }

    public long Refused { get; private set; }

    private Segment Active => _segments[^1];

    public bool Contains(StoredReading reading)
    {
        lock (_gate)
        {
            return _recent.Contains(reading);
        }
    }

    public Task Append(StoredReading reading)
    {
        lock (_gate)
        {
            if (_closed || _journal.WaitingBytes >= MostWaitingBytes || _segments.Count > MostSegments)
            {
                Refused++;
                return Refusal;
            }

            // A repeat is acknowledged once its original is synced, which may still be ahead.
            if (!_recent.TryAdd(reading))
            {
                return _journal.Synced;
            }

            Readings++;
            Active.Add(reading);
            return SealIfFull(_journal.Append(Active, reading, Records.WriteReading));
        }
    }

    public StoredEvent AppendEvent(DateTimeOffset time, string type, string json)
    {
        lock (_gate)
        {
            var entry = new StoredEvent(
                _nextEventId++, DateTimeOffset.FromUnixTimeMilliseconds(time.ToUnixTimeMilliseconds()), type, json);
            if (_reservedUntil - _nextEventId < ReservedEventIds / 2)
            {
                ReserveEventIds(ReservedEventIds);
            }

            Active.Events.Add(entry);
            LastEventId = entry.Id;
            if (HasRoom)
            {
                SealIfFull(_journal.Append(Active, entry, Records.WriteEvent));
            }
            else if (Active.Events.Count > ReservedEventIds)
            {
                Active.Events.RemoveRange(0, ReservedEventIds / 2);
            }

            return entry;
        }
    }

    public Task Save(Func<StateRecords, IEnumerable<StateRecord>> change)
    {
        lock (_gate)
        {
            var before = State;
            var records = change(before).ToList().FindAll(record =>
            {
                var changes = !State.Holds(record);
                State = State.With(record);
                return changes;
            });
            if (!HasRoom)
            {
                _journaled ??= before;
                return Refusal;
            }

            records = _journaled is null ? records : State.ChangesSince(_journaled);
            _journaled = null;
            var synced = records.Count == 0 ? _journal.Synced : SealIfFull(_journal.Append(Active, records, Records.WriteState));
            if (records.Count > 0)
            {
                _journal.Hurry();
            }

            return synced;
        }
    }

    /// <summary>Ends the segment that takes records, unless it is empty, so that the archive can take it in.</summary>
    public void Seal()
    {
        lock (_gate)
        {
            if (Active.Bytes > 0)
            {
                Active.State = State.With(_recent.ToRecord());
                _segments.Add(Segment.Start(Active.Number + 1));
                _journal.Hurry();
            }
        }
    }

    /// <summary>Gives back the unused event ids, and takes nothing more.</summary>
    public void Close()
    {
        lock (_gate)
        {
            ReserveEventIds(0);
            Seal();
            _closed = true;
        }
    }

    public Segment? OldestSealed()
    {
        lock (_gate)
        {
            return _segments.Count > 1 ? _segments[0] : null;
        }
    }

    public void Forget(Segment archived)
    {
        lock (_gate)
        {
            _segments.Remove(archived);
        }
    }

    public List<(long SegmentId, Pack Pack)> Packs(ReadingQuery query)
    {
        lock (_gate)
        {
            return Segment.PacksOf(_segments, query);
        }
    }

    /// <summary>The events with ids strictly between two, from the low end or the high.</summary>
    public List<StoredEvent> Events(long after, long before, int limit, bool downward)
    {
        lock (_gate)
        {
            var lists = _segments.Select(segment => segment.EventsBetween(after, before, limit, downward));
            return [.. (downward ? lists.Reverse() : lists).SelectMany(events => events).Take(limit)];
        }
    }

    private bool HasRoom => !_closed && _journal.WaitingBytes < 2 * MostWaitingBytes;

    private Task SealIfFull(Task synced)
    {
        if (Active.IsFull)
        {
            Seal();
            _onSealed();
        }

        return synced;
    }

    private void ReserveEventIds(int count)
    {
        var writer = new ByteWriter();
        writer.Number(_reservedUntil = _nextEventId + count);
        _ = Save(_ => [new StateRecord(EventIdKind, "", writer.Written.ToArray())]);
    }
}
