using FieldKit.Gateway.Commissioning;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Heat;

/// <summary>Turns the signs of each probe, and what its neighbours say, into the warnings and alarms of zones.</summary>
internal sealed class HeatWatch(LiveSite site, WalkTest walkTest)
{
    public const string HistoryFault = "hot-history";

    /// <summary>A warning outlasts its last evidence by this long, unless the temperature falls back.</summary>
    private const double WarningSeconds = 600;

    private readonly Dictionary<LivePosition, Warning> _warnings = [];
    private readonly HeatMarks _marks = new(site);
    private bool _changed;

    /// <summary>Heat came or went: the least that each position near it must now do.</summary>
    public event Action<Dictionary<LivePosition, Order>>? Spread;

    public Alarms Alarms { get; } = new(site);

    public double NextDue => _warnings.Count == 0 ? Timeline.Never : _warnings.Values.Min(warning => warning.Until);

    public void Take(LivePosition position, Sign sign)
    {
        var probe = position.Node!.Probe;
        site.Faults.SetShared(HistoryFault, position.Id, affected: false);
        switch (sign)
        {
            case Sign.Calm when _warnings.TryGetValue(position, out var warning) && probe.Temperature < warning.EndsBelow:
                warning.Until = site.Now;
                break;
            case Sign.FailedInHeat:
                Alarm(position, "its probe failed right after heat");
                break;
            case Sign.HotAfterRising:
                Alarm(position, "it rose until it was hot");
                break;
            case Sign.RepeatedJump when position.Heat != HeatLevel.Alarm && Neighbours.OneStaysCool(position):
                probe.Fault = "It repeats one hot value while its neighbour stays cool.";
                Warn(position, "it is stuck at a hot value");
                break;
            case Sign.HotAgain or Sign.RepeatedJump:
                Alarm(position, "it was hot twice in a row");
                break;
            case Sign.FastRise or Sign.Jump:
                Warn(position, sign == Sign.Jump ? "it jumped to hot" : "it rose fast");
                Confirm(position);
                break;
        }
    }

    /// <summary>An old hot reading changes no zone, but somebody should know of it.</summary>
    public void NoteHistory(LivePosition position, double temperature)
    {
        if (temperature >= site.Settings.Heat.Hot && position.Heat == HeatLevel.Normal)
        {
            site.Faults.SetShared(
                HistoryFault, position.Id, affected: true, "A hot reading came late or was replayed, and none since");
        }
    }

    public void OnStateChanged(LivePosition position)
    {
        // Faulty with no fault of the probe means that the node talks, but no longer gives a temperature.
        if (position.Node is { Probe.IsPrimed: true } node
            and ({ State: PositionState.Lost or PositionState.Stale } or { State: PositionState.Faulty, Probe.Fault: null }))
        {
            node.Probe.IsPrimed = false;
            Alarm(position, "it fell silent right after heat");
        }
    }

    /// <summary>The warning came from numbers that were read in the wrong unit.</summary>
    public void Withdraw(LivePosition position) => _changed |= _warnings.Remove(position);

    /// <summary>A probe that is merely cooling from the test is let go. What is hot, rising or silent is now real.</summary>
    public void OnWalkTestEnded()
    {
        foreach (var (position, warning) in _warnings.Where(entry => entry.Value.Evidence.Test).ToList())
        {
            warning.Evidence = warning.Evidence with { Test = false };
            if (IsPastItsHeat(position))
            {
                _warnings.Remove(position);
            }
        }

        Alarms.EndTests(IsPastItsHeat);
        _changed = true;
    }

    public void OnNewPlan()
    {
        foreach (var gone in _warnings.Keys.Where(position => site.FindPosition(position.Id) != position).ToList())
        {
            _warnings.Remove(gone);
        }

        _marks.OnNewPlan();
        _changed = true;
    }

    public void Advance()
    {
        foreach (var (position, warning) in _warnings)
        {
            // Even the shortest warning is shown for one step.
            if (warning.Shown && site.Now >= warning.Until)
            {
                _changed |= _warnings.Remove(position);
            }

            warning.Shown = true;
        }

        if (Alarms.Review(_warnings.ContainsKey) | _changed)
        {
            _changed = false;
            var orders = _marks.Renew(Alarms.Views, _warnings.Values.Select(warning => warning.Evidence));
            Spread?.Invoke(orders);
        }
    }

    private static bool IsPastItsHeat(LivePosition? position) => position is { Counts: true, Node.Probe.IsPrimed: false };

    private HeatEvidence Evidence(LivePosition position, string cause) =>
        new(position.Id, cause, position.Node?.Probe.Temperature, walkTest.Includes(position));

    private void Warn(LivePosition position, string cause)
    {
        if (!_warnings.TryGetValue(position, out var warning))
        {
            // It has fallen back once it is less than half a fast rise above where it started, and is not hot.
            var (probe, heat) = (position.Node!.Probe, site.Settings.Heat);
            var start = probe.Temperature.GetValueOrDefault() - probe.Trend.Rise;
            _warnings[position] = warning = new Warning(Evidence(position, cause), start + (heat.FastRise / 2));
            position.Heat = position.Heat == HeatLevel.Alarm ? HeatLevel.Alarm : HeatLevel.Warning;
            _changed = true;
        }

        // A hot reading stands until the node reports again or is lost, however slow the node.
        var node = position.Node!;
        warning.Until = site.Now + Math.Max(WarningSeconds, 2 * (node.Probe.IsHot ? node.Pace.Deadline : node.Pace.CountsFor));
    }

    private void Confirm(LivePosition position)
    {
        if (Alarms.IsBurning(position.Id))
        {
            return;
        }

        foreach (var neighbour in Neighbours.Confirming(position, site.Now))
        {
            Alarm(position, $"it rose fast, and so did {neighbour.Id}");
            Alarm(neighbour, $"it rose fast, and so did {position.Id}");
        }
    }

    private void Alarm(LivePosition position, string cause)
    {
        position.Heat = HeatLevel.Alarm;
        Alarms.Raise(position, Evidence(position, cause));
    }

    private sealed class Warning(HeatEvidence evidence, double endsBelow)
    {
        public HeatEvidence Evidence { get; set; } = evidence;

        public double EndsBelow { get; } = endsBelow;

        public double Until { get; set; }

        public bool Shown { get; set; }
    }
}
