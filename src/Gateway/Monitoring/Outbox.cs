using System.Text.Json;
using FieldKit.Gateway.Duties;

namespace FieldKit.Gateway.Monitoring;

/// <summary>Gathers what one step tells the world.</summary>
internal sealed class Outbox(Timeline time)
{
    /// <summary>
    /// A change that nobody waits for is saved within a second, but no more often than this, to spare the SD card.
    /// </summary>
    private const double SaveGapSeconds = 10;

    private readonly List<MonitorEvent> _events = [];
    private readonly List<Duty> _duties = [];
    private double _savedAt = Timeline.LongAgo;

    /// <summary>When the state must next be saved.</summary>
    public double SaveAt { get; private set; } = Timeline.Never;

    /// <summary>Something changed that the next snapshot must show without delay.</summary>
    public bool Urgent { get; set; }

    /// <summary>The word for a state in events, as in the rest of the API.</summary>
    public static string Word<T>(T state)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(state.ToString());

    public MonitorEvent Event(EventType type, string message) => new(time.Wall, type, message);

    public void Tell(MonitorEvent change)
    {
        _events.Add(change);
        Urgent = true;
    }

    public void Send(Duty duty) => _duties.Add(duty);

    public void SaveNow() => SaveAt = Timeline.LongAgo;

    public void SaveSoon() => SaveAt = Math.Min(SaveAt, Math.Max(time.Now + 1, _savedAt + SaveGapSeconds));

    public void Saved() => (SaveAt, _savedAt) = (Timeline.Never, time.Now);

    public IReadOnlyList<MonitorEvent> TakeEvents() => Take(_events);

    public IReadOnlyList<Duty> TakeDuties() => Take(_duties);

    private static T[] Take<T>(List<T> items)
    {
        var taken = items.ToArray();
        items.Clear();
        return taken;
    }
}
