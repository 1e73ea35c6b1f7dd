using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Saved;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Replay;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Tests.Monitoring;

/// <summary>A monitor on a virtual clock, with all that it puts out, and nodes that follow the protocol.</summary>
internal sealed class Rig
{
    private readonly MonitorSettings _settings;
    private readonly Dictionary<string, double> _nextMoveAt = [];
    private readonly HashSet<string> _sleeping = [];
    private Site _keptPlan;
    private byte[]? _keptState;

    public Rig(Site plan, MonitorSettings? settings = null)
    {
        (_keptPlan, _settings) = (plan, settings ?? new MonitorSettings());
        Monitor = new SiteMonitor(plan, _settings, Clock);
        Step();
    }

    public VirtualClock Clock { get; } = new(new DateTimeOffset(2026, 3, 2, 9, 0, 0, TimeSpan.Zero));

    public SiteMonitor Monitor { get; private set; }

    public Snapshot Snapshot => Monitor.Snapshot;

    public List<MonitorEvent> Events { get; } = [];

    public List<Duty> Duties { get; } = [];

    public List<PlannerRequest> Requests { get; } = [];

    /// <summary>Answers each request at once; without it they stay unanswered.</summary>
    public Func<PlannerRequest, PlannerAnswer>? Planner { get; set; }

    public ZoneView Zone(string id = "hall") => Snapshot.FindZone(id)!;

    public PositionView Position(string id) => Snapshot.FindPosition(id)!;

    public PositionState State(string id) => Position(id).State;

    public List<string> In(PositionState state) =>
        [.. Snapshot.Positions.Where(position => position.State == state).Select(position => position.Id)];

    public Duty LastDuty(string node) => Duties.Last(duty => duty.Node == node);

    /// <summary>Steps, and lets the moment pass in which a quiet change reaches the snapshot.</summary>
    public StoredReading? Send(Observation observation)
    {
        var stored = Monitor.Observe(observation);
        Step();
        Wait(0.025);
        return stored;
    }

    public StoredReading? Read(string node, double temperature = 21) => Send(new Reading(node) { Temperature = temperature });

    /// <summary>Sends the temperatures that far apart.</summary>
    public void Series(string node, double every, params double[] temperatures)
    {
        foreach (var (index, temperature) in temperatures.Index())
        {
            Wait(index == 0 ? 0 : every - 0.025);
            Read(node, temperature);
        }
    }

    public CommandResult Do(MonitorCommand command)
    {
        var result = Monitor.Execute(command);
        Step();
        return result;
    }

    /// <summary>These nodes connect, and from then on report, sleep and check in as they are told.</summary>
    public void Run(params string[] nodes)
    {
        foreach (var node in nodes)
        {
            _sleeping.Add(node);
            _nextMoveAt[node] = Clock.Seconds;
        }

        Wait(1);
    }

    public void Kill(string node, bool will = true)
    {
        _nextMoveAt.Remove(node);
        if (will)
        {
            Send(new NodeOffline(node));
        }
    }

    public void Wait(double seconds)
    {
        var end = Clock.Seconds + seconds;
        while (Clock.Seconds < end - 1e-6)
        {
            var move = _nextMoveAt.Values.DefaultIfEmpty(end).Min();
            Clock.Advance(Math.Min(Monitor.SecondsUntilDue, Math.Min(move, end) - Clock.Seconds));
            _nextMoveAt.Keys.Where(node => _nextMoveAt[node] <= Clock.Seconds + 1e-6).ToList().ForEach(Move);
            Step();
        }
    }

    /// <summary>As after a power cut: only what was given out for keeping is left.</summary>
    public void Restart(double downSeconds = 5)
    {
        Clock.Advance(downSeconds);
        Monitor = new SiteMonitor(_keptPlan, _settings, Clock, _keptState is null ? null : SavedState.FromBytes(_keptState));
        _sleeping.UnionWith(_nextMoveAt.Keys);
        Step();
    }

    private void Move(string node)
    {
        _nextMoveAt[node] = Clock.Seconds + _settings.Report;
        if (_sleeping.Remove(node))
        {
            Monitor.Observe(new NodeOnline(node, TakesDuties: true));
            Step();
        }

        if (!_sleeping.Contains(node))
        {
            Monitor.Observe(new Reading(node) { Temperature = 21 + (0.01 * (Math.Floor(Clock.Seconds) % 7)) });
        }
    }

    private void Step()
    {
        var output = Monitor.Step();
        Events.AddRange(output.Events);
        Duties.AddRange(output.Duties);
        _keptPlan = output.Plan ?? _keptPlan;
        _keptState = output.State?.ToBytes() ?? _keptState;
        foreach (var duty in output.Duties
            .Where(duty => !duty.Sense && _nextMoveAt.ContainsKey(duty.Node) && _sleeping.Add(duty.Node)))
        {
            _nextMoveAt[duty.Node] = Clock.Seconds + duty.Seconds;
            Monitor.Observe(new NodeAsleep(duty.Node));
        }

        if (output.Request is { } request)
        {
            Requests.Add(request);
            if (Planner is not null)
            {
                Do(Planner(request));
            }
        }
    }
}
