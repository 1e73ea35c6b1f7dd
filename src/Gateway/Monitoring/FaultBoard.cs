using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Monitoring;

/// <summary>The standing faults. Each raises one event when it comes and one when it goes.</summary>
internal sealed class FaultBoard(Timeline time, Outbox outbox)
{
    private const int MostNamed = 5;

    private readonly SortedDictionary<string, Fault> _faults = new(StringComparer.Ordinal);
    private readonly Dictionary<string, (string Cause, SortedSet<string> Members)> _shared = [];
    private IReadOnlyList<Fault>? _views;

    public IReadOnlyList<Fault> Views => _views ??= [.. _faults.Values];

    /// <summary>"a, b, c and 4 more".</summary>
    public static string Names(IReadOnlyCollection<string> ids) =>
        string.Join(", ", ids.Take(MostNamed)) + (ids.Count > MostNamed ? $" and {ids.Count - MostNamed} more" : "");

    public bool Has(string id) => _faults.ContainsKey(id);

    /// <summary>Raises or rewords a fault; a null message clears it.</summary>
    public void Set(string id, string? message)
    {
        var old = _faults.GetValueOrDefault(id);
        if (old?.Message == message)
        {
            return;
        }

        _views = null;
        outbox.Urgent = true;
        if (message is null)
        {
            _faults.Remove(id);
            outbox.Tell(outbox.Event(EventType.Fault, $"Cleared: {old!.Message}") with { Fault = id, State = "cleared" });
            return;
        }

        _faults[id] = new Fault(id, message, old?.Since ?? time.Wall);
        if (old is null)
        {
            outbox.Tell(outbox.Event(EventType.Fault, message) with { Fault = id, State = "raised" });
        }
    }

    /// <summary>Keeps one fault for all that share a cause: the cause, and then their names.</summary>
    public void SetShared(string id, string member, bool affected, string cause = "")
    {
        if (!_shared.TryGetValue(id, out var shared))
        {
            if (!affected)
            {
                return;
            }

            _shared[id] = shared = (cause, new SortedSet<string>(StringComparer.Ordinal));
        }

        if (affected ? !shared.Members.Add(member) : !shared.Members.Remove(member))
        {
            return;
        }

        if (shared.Members.Count == 0)
        {
            Clear(id);
        }
        else
        {
            Set(id, $"{shared.Cause}: {Names(shared.Members)}.");
        }
    }

    public void Clear(string id)
    {
        _shared.Remove(id);
        Set(id, null);
    }
}
