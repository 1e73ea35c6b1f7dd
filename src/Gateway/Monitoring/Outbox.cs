using System.Text.Json;
using FieldKit.Gateway.Duties;

namespace FieldKit.Gateway.Monitoring;

/// <summary>Gathers what one step tells the world.</summary>
internal sealed class Outbox(Timeline time)
{
    /// <summary>How long a change that nobody waits for may stay unsaved, which spares the SD card.</summary>
    private const double SoonSeconds = 10;

    private readonly List<MonitorEvent> _events = [];
    private readonly List<Duty> _duties = [];

    /// <summary>When the state must next be saved.</summary>
    public double SaveAt { get; set; } = Timeline.Never;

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

    public void SaveSoon() => SaveAt = Math.Min(SaveAt, time.Now + SoonSeconds);

    public IReadOnlyList<MonitorEvent> TakeEvents() => Take(_events);

    public IReadOnlyList<Duty> TakeDuties() => Take(_duties);

    private static T[] Take<T>(List<T> items)
    {
        var taken = items.ToArray();
        items.Clear();
        return taken;
    }
}
