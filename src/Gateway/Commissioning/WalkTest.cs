using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Commissioning;

/// <summary>
/// Ticks off positions as a technician warms them. It ends by itself, so that no later fire passes for a test.
/// </summary>
internal sealed class WalkTest(LiveSite site)
{
    private const double LongestSeconds = 8 * Timeline.Hour;
    private const double RespondsAtDegrees = 2;

    /// <summary>Once all have responded, the test ends this long after the last warming.</summary>
    private const double CoolingSeconds = 60;

    private readonly Dictionary<string, DateTimeOffset?> _positions = [];
    private DateTimeOffset _started;
    private DateTimeOffset _ends;
    private double _latestEnd;
    private WalkTestView? _view;

    public event Action? Started;

    public event Action? Ended;

    public double NextDue { get; private set; } = Timeline.Never;

    public WalkTestView? View => _positions.Count == 0
        ? null
        : _view ??= new(IsActive, _started, _ends, [.. _positions.Select(entry => new TestedPosition(entry.Key, entry.Value))]);

    private bool IsActive => double.IsFinite(NextDue);

    public bool Includes(LivePosition? position) => IsActive && position is not null && _positions.ContainsKey(position.Id);

    /// <summary>Keeps the results. A test that a restart cut short does not go on.</summary>
    public void Restore(WalkTestView saved)
    {
        (_started, _ends) = (saved.StartedAt, saved.Active ? site.Time.Wall : saved.EndsAt);
        foreach (var position in saved.Positions)
        {
            _positions[position.Id] = position.RespondedAt;
        }
    }

    public CommandResult Start(StartWalkTest command)
    {
        if (command.Seconds is not (> 0 and <= LongestSeconds))
        {
            return CommandResult.Invalid("A walk test must have a length, of at most 8 hours.");
        }

        if (command.Positions?.FirstOrDefault(id => site.FindPosition(id) is null) is { } unknown)
        {
            return CommandResult.NotFound("position", unknown);
        }

        var chosen = command.Positions?.Select(id => site.FindPosition(id)!) ?? site.Positions;
        var sensors = chosen.Where(position => position is { Watcher: not null, Planned.Failed: false }).Distinct().ToList();
        if (IsActive || sensors.Count == 0)
        {
            return CommandResult.Conflict(IsActive ? "A walk test is running; stop it first." : "There is no sensor to test.");
        }

        _positions.Clear();
        sensors.ForEach(position => _positions[position.Id] = null);
        _started = site.Time.Wall;
        _latestEnd = site.Now + command.Seconds;
        EndAt(_latestEnd);
        Announce("started", $"A walk test of {sensors.Count} positions has started.");
        Started?.Invoke();
        return CommandResult.Done;
    }

    public CommandResult Stop()
    {
        if (IsActive)
        {
            (NextDue, _ends) = (Timeline.Never, site.Time.Wall);
            var responded = _positions.Values.Count(at => at is not null);
            Announce("ended", $"The walk test has ended: {responded} of {_positions.Count} responded.");
            Ended?.Invoke();
        }

        return CommandResult.Done;
    }

    public void OnTemperature(LivePosition position)
    {
        if (!Includes(position) || position.Node!.Probe is not { Fault: null } probe)
        {
            return;
        }

        var responds = _positions[position.Id] is null && probe.Trend.Rise >= RespondsAtDegrees;
        if (responds)
        {
            _positions[position.Id] = position.TestedAt = site.Time.Wall;
            Announce("responded", $"{position.Id} responded to the walk test.", position.Id);
        }

        if ((responds || (probe.Trend.IsFast && !probe.IsHot)) && !_positions.ContainsValue(null))
        {
            EndAt(Math.Min(_latestEnd, site.Now + CoolingSeconds));
        }
    }

    public void Advance()
    {
        if (site.Now >= NextDue)
        {
            Stop();
        }
    }

    private void EndAt(double time) => (NextDue, _ends, _view) = (time, site.Time.ToWall(time), null);

    private void Announce(string state, string message, string? position = null)
    {
        _view = null;
        site.Outbox.Tell(site.Outbox.Event(EventType.WalkTest, message) with { State = state, Position = position });
        site.Outbox.SaveNow();
    }
}
