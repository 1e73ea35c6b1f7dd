using System.Text;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage.Archives;
using FieldKit.Gateway.Storage.Disks;
using FieldKit.Gateway.Storage.Journals;
using FieldKit.Shared.Input;
using Microsoft.Extensions.Logging.Abstractions;

namespace FieldKit.Gateway.Storage;

/// <summary>
/// Everything the gateway keeps: a synced journal in front of an archive of LiteDB files. Any thread may call it, and
/// no call waits for the disk. What is appended can be read at once.
/// </summary>
/// <remarks>
/// The task of a write completes when it would survive a power cut. It stays pending while the disk fails, and is
/// cancelled when too much is waiting already. Writes are synced in the order they were made.
/// </remarks>
internal sealed class Store : IAsyncDisposable
{
    private const int MostEvents = 10_000;

    private readonly IDisposable _ownership;
    private readonly TimeProvider _clock;
    private readonly Databases _databases;
    private readonly Journal _journal;
    private readonly Tail _tail;
    private readonly Archiver _archiver;
    private readonly Upkeep _upkeep;

    private Store(IDisk disk, IDisposable ownership, StoreSettings settings, TimeProvider clock, ILogger log)
    {
        (_ownership, _clock) = (ownership, clock);
        _databases = new Databases(disk, (path, cause) => StoreLog.Damaged(log, path, cause));
        var stateFiles = new StateFiles(_databases);
        var recovery = Recovery.Read(_databases, stateFiles.Read());

        // A killed process leaves frames that it never synced. A repeat of one must not be acknowledged on their word.
        recovery.Segments.ForEach(segment => JournalWriter.SyncLeftover(disk, segment));

        var lastEventId = new EventFiles(_databases).LastId();
        new DayFiles(_databases).CheckNewest();
        var retention = new Retention(_databases, settings, path => StoreLog.Dropped(log, path));
        _archiver = new Archiver(_databases, stateFiles, retention, clock, lastEventId);
        _journal = new Journal(disk, clock);
        _tail = new Tail(_journal, recovery, lastEventId, onSealed: () => _upkeep?.Wake());
        _upkeep = new Upkeep(_archiver, _tail, clock);
    }

    public long LastEventId => _tail.LastEventId;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<PlanVersion> PlanVersions => PlanRecords.Versions(_tail.State);

    public StoreHealth Health => _archiver.Health with
    {
        Fault = (_journal.Fault ?? _archiver.Health.Fault) is { } cause ? $"The data folder cannot be written: {cause}" : null,
        WaitingBytes = _journal.WaitingBytes,
        Syncs = _journal.Syncs,
        Readings = _tail.Readings,
        Refused = _tail.Refused,
    };

    /// <summary>Resumes what the folder holds, or creates it.</summary>
    public static Store Open(string folder, StoreSettings settings, TimeProvider clock, ILogger? log = null) =>
        Open(DataFolder.Create(folder), folder, settings, clock, log);

    public static Store Open(IDisk disk, string name, StoreSettings settings, TimeProvider clock, ILogger? log = null)
    {
        IDisposable? ownership = null;
        try
        {
            ownership = DataFolder.Own(disk, name);
            DataFolder.Prepare(disk, name);
            return new Store(disk, ownership, settings, clock, log ?? NullLogger.Instance);
        }
        catch (Exception failure) when (failure is IOException or InputException)
        {
            ownership?.Dispose();
            throw failure as InputException ?? new InputException(name, $"the data folder cannot be used: {failure.Message}");
        }
    }

    /// <summary>Whether this was stored lately, also before a restart: the same node, boot, seq and values.</summary>
    public bool IsRepeat(Reading reading) => reading.Seq is not null && _tail.Contains(
        new StoredReading(reading.Node, null, _clock.GetUtcNow())
        {
            Temperature = reading.Temperature,
            Occupied = reading.Occupied,
            Battery = reading.Battery,
            Rssi = reading.Rssi,
            Boot = reading.Boot,
            Seq = reading.Seq,
        });

    /// <summary>Stores it unless it is a repeat. It is synced within half a second, or when a page is full.</summary>
    public Task Append(StoredReading reading) => _tail.Append(reading);

    public StoredEvent AppendEvent(DateTimeOffset time, string type, string json) => _tail.AppendEvent(time, type, json);

    /// <summary>Starts a sync now, for a sender that is waiting with more.</summary>
    public void Hurry() => _journal.Hurry();

    /// <summary>Syncs all that has been appended.</summary>
    public Task SyncAsync()
    {
        var synced = _journal.Synced;
        _journal.Hurry();
        return synced;
    }

    /// <summary>Makes the changes together, and syncs at once. One that changes nothing costs nothing.</summary>
    public Task Save(params StateChange[] changes) => _tail.Save(_ => changes.Select(ToRecord));

    public string? State(string kind, string key) =>
        _tail.State.Find(kind, key) is { } value ? Encoding.UTF8.GetString(value) : null;

    public IReadOnlyDictionary<string, string> State(string kind) =>
        _tail.State.OfKind(kind).ToDictionary(record => record.Key, record => Encoding.UTF8.GetString(record.Value!));

    /// <summary>Adds a version of the plan, together with the changes.</summary>
    public Task SavePlan(string json, string source, params StateChange[] changes)
    {
        var compressed = PlanRecords.Compress(json, _clock.GetUtcNow(), source);
        var synced = _tail.Save(state => PlanRecords.Add(state, compressed).Concat(changes.Select(ToRecord)));

        // Until a checkpoint the journal has the only copy.
        _archiver.CheckpointSoon();
        return synced;
    }

    /// <summary>The latest, unless a version is given. Null if there is none.</summary>
    public string? ReadPlan(int? version = null) =>
        PlanRecords.Read(_tail.State, version ?? (PlanVersions is [.., var latest] ? latest.Version : 0));

    public Task<ReadingPage<StoredReading>> ReadAsync(ReadingQuery query, CancellationToken cancellation = default) =>
        _upkeep.RunAsync(() => Search(query, cancellation).Readings(), cancellation);

    /// <summary>Days whose single readings have been dropped give their hourly summaries, however short the step.</summary>
    public Task<ReadingPage<ReadingSummary>> SummariseAsync(
        ReadingQuery query, TimeSpan step, CancellationToken cancellation = default) =>
        _upkeep.RunAsync(() => Search(query, cancellation).Summaries(step), cancellation);

    /// <summary>Oldest first. A reader that keeps up is answered from memory, whatever the disk is doing.</summary>
    public async Task<IReadOnlyList<StoredEvent>> ReadEventsAsync(long after, int limit, CancellationToken cancellation = default)
    {
        limit = Math.Clamp(limit, 1, MostEvents);
        var recent = _tail.Events(after, long.MaxValue, limit, downward: false);
        if (after >= _archiver.LastEventId)
        {
            return recent;
        }

        var archived = await _upkeep.RunAsync(() => new EventFiles(_databases).After(after, limit), cancellation);
        return [.. archived.UnionBy(recent, entry => entry.Id).Take(limit)];
    }

    /// <summary>Newest first.</summary>
    public async Task<IReadOnlyList<StoredEvent>> ReadLatestEventsAsync(
        long before, int limit, CancellationToken cancellation = default)
    {
        limit = Math.Clamp(limit, 1, MostEvents);
        var recent = _tail.Events(0, before, limit, downward: true);
        if (recent.Count == limit)
        {
            return recent;
        }

        var rest = recent.Count == 0 ? before : recent[^1].Id;
        var archived = await _upkeep.RunAsync(() => new EventFiles(_databases).Before(rest, limit - recent.Count), cancellation);
        return [.. recent, .. archived];
    }

    /// <summary>Moves the journal into the archive and applies retention now, as otherwise happens by itself.</summary>
    public async Task CheckpointAsync()
    {
        _tail.Seal();
        await SyncAsync();
        await _upkeep.FinishAsync(dropOld: true);
    }

    /// <summary>Leaves everything in the archive, or in the journal if the disk refuses.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_upkeep.Stop())
        {
            _tail.Close();
            await _journal.DisposeAsync();
            await _upkeep.DisposeAsync();
            _ownership.Dispose();
        }
    }

    private static StateRecord ToRecord(StateChange change)
    {
        var value = change.Json is null ? null : Encoding.UTF8.GetBytes(change.Json);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value?.Length ?? 0, StateRecord.MostBytes, nameof(change));
        return new StateRecord(change.Kind, change.Key, value);
    }

    private ReadingSearch Search(ReadingQuery query, CancellationToken cancellation) =>
        new(_databases, query, _tail.Packs(query), cancellation);
}
