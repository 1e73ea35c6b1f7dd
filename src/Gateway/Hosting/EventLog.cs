using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using FieldKit.Gateway.Api;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Storage;

namespace FieldKit.Gateway.Hosting;

/// <summary>Stores the monitor's events, gives them back, and tells those who wait for the next.</summary>
internal sealed class EventLog(Store store)
{
    /// <summary>The store keeps id, time and type itself.</summary>
    private static readonly JsonSerializerOptions Stored = new(ApiJson.Options)
    {
        TypeInfoResolver = ApiJson.Options.TypeInfoResolver!.WithAddedModifier(type =>
        {
            foreach (var field in type.Properties.Where(field => field.Name is "id" or "time" or "type"))
            {
                field.ShouldSerialize = (_, _) => false;
            }
        }),
    };

    private readonly Lock _step = new();
    private volatile TaskCompletionSource _appended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public long LastId => BetweenSteps(() => store.LastEventId);

    /// <summary>Take it before reading, so that nothing appended in between is slept through.</summary>
    public Task NextAppend => _appended.Task;

    /// <summary>Only the monitor's thread appends.</summary>
    /// <param name="events">Those of one step.</param>
    /// <param name="show">Publishes the state that they lead to. Whoever has seen either then finds the other.</param>
    public void Append(IReadOnlyList<MonitorEvent> events, Action show)
    {
        lock (_step)
        {
            show();
            foreach (var entry in events)
            {
                store.AppendEvent(entry.Time, ApiJson.NameOf(entry.Type), JsonSerializer.Serialize(entry, Stored));
            }
        }

        if (events.Count == 0)
        {
            return;
        }

        var waiting = _appended;
        _appended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        waiting.SetResult();
    }

    /// <summary>Oldest first.</summary>
    public async Task<IReadOnlyList<MonitorEvent>> AfterAsync(long id, int limit) =>
        [.. (await BetweenSteps(() => store.ReadEventsAsync(id, limit))).Select(Restore)];

    /// <summary>Newest first.</summary>
    public async Task<IReadOnlyList<MonitorEvent>> BeforeAsync(long id, int limit) =>
        [.. (await BetweenSteps(() => store.ReadLatestEventsAsync(id, limit))).Select(Restore)];

    private T BetweenSteps<T>(Func<T> read)
    {
        lock (_step)
        {
            return read();
        }
    }

    private static MonitorEvent Restore(StoredEvent entry) => JsonSerializer.Deserialize<MonitorEvent>(entry.Json, Stored)! with
    {
        Id = entry.Id,
        Time = entry.Time,
        Type = Enum.Parse<EventType>(entry.Type.Replace("_", "", StringComparison.Ordinal), ignoreCase: true),
    };
}
