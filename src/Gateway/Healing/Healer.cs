using FieldKit.Gateway.Commissioning;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Healing;

/// <summary>Decides when the planner is asked, one request at a time, and takes its answers.</summary>
internal sealed class Healer(LiveSite site, ScheduleFollower schedule, WorkOrders orders)
{
    public const string PlannerFault = "planner";

    /// <summary>Changes that follow each other within this long are one change.</summary>
    private const double QuietSeconds = 1;

    /// <summary>This many requests may come at once, and after that one a minute.</summary>
    private const int Burst = 16;
    private const double FirstRetrySeconds = 30;

    private readonly HashSet<string> _low = [];
    private double _firstChangeAt = Timeline.Never;
    private double _reviewAt = Timeline.Never;
    private double _askAt = Timeline.Never;
    private double _paidUntil = Timeline.LongAgo;
    private double _retryAt = Timeline.LongAgo;
    private double _retrySeconds;
    private bool _wantsSchedule;
    private long _lastId;
    private (long Id, Layout Layout, IReadOnlyList<WorkOrder> Orders)? _asked;

    /// <summary>The planner answers again after a fault.</summary>
    public event Action? Recovered;

    public double NextDue => Math.Min(orders.NextDue, Math.Min(_reviewAt, MayAsk ? _askAt : Timeline.Never));

    private bool MayAsk => _asked is null && double.IsInfinity(_reviewAt);

    private double LongestWait => Math.Max(10 * QuietSeconds, site.Settings.LostAfter);

    /// <summary>Something has changed that the work orders, and perhaps the schedule, must follow.</summary>
    public void Stir(bool needsSchedule)
    {
        _wantsSchedule |= needsSchedule;
        _firstChangeAt = Math.Min(_firstChangeAt, site.Now);
        _reviewAt = Math.Min(site.Now + QuietSeconds, _firstChangeAt + LongestWait);
    }

    /// <summary>What was found while the plan and the saved state were being taken up is no news.</summary>
    public void Begin(bool needsSchedule)
    {
        _wantsSchedule = false;
        Stir(needsSchedule);
    }

    public void OnHealthChanged(LivePosition position)
    {
        site.Outbox.SaveSoon();
        Stir(needsSchedule: position.Commissioned);
    }

    /// <summary>A node that the plan foresaw changes nothing by reporting at last; one that it did not, does.</summary>
    public void OnCommissioned(LivePosition position)
    {
        var isUnscheduled = schedule.Slot is not null && !schedule.Schedule!.Awake.ContainsKey(position.Id) && _lastId > 0;
        if (position.Refitting is not null || position.Down || isUnscheduled)
        {
            Stir(needsSchedule: true);
        }
    }

    /// <summary>Asks once for each battery that has run low, or can no longer do its part of the schedule.</summary>
    public void CheckBattery(LivePosition position)
    {
        var battery = position.Battery;
        var shortfall = schedule.AwakeSecondsLeft(position) - battery.SecondsLeftAt(site.Now);
        var isShort = position.CanSleep && shortfall > Math.Max(schedule.SlotSeconds, 0.05 * Timeline.Hour * battery.Hours ?? 0);
        if (!battery.IsLowAt(site.Now) && !isShort)
        {
            _low.Remove(position.Id);
        }
        else if (position.Works && _low.Add(position.Id))
        {
            Stir(needsSchedule: true);
        }
    }

    public PlannerRequest? Advance()
    {
        if (site.Now >= orders.NextDue)
        {
            orders.Release();
        }

        if (site.Now >= _reviewAt)
        {
            Review();
        }

        return MayAsk && site.Now >= _askAt ? Ask() : null;
    }

    public void Take(PlannerAnswer answer)
    {
        if (_asked is not { } asked || asked.Id != answer.Id)
        {
            return;
        }

        _asked = null;
        if (answer.Fault is { } fault)
        {
            site.Faults.Set(PlannerFault, $"No new schedule or repair could be made: {fault}");
            orders.Release();
            _wantsSchedule |= asked.Orders.Count == 0;
            _retrySeconds = Math.Clamp(2 * _retrySeconds, FirstRetrySeconds, Timeline.Hour);
            _retryAt = site.Now + _retrySeconds;
        }
        else
        {
            ClearFault();
            Use(answer, asked.Layout, asked.Orders);
        }

        AskSoon();
    }

    private void Use(PlannerAnswer answer, Layout layout, IReadOnlyList<WorkOrder> asked)
    {
        // An answer for an older plan is of no use, and the new plan has already asked for its own.
        if (layout != site.Layout)
        {
            return;
        }

        if (asked.Count > 0)
        {
            orders.Answer(asked, answer.Repairs);
            return;
        }

        site.Faults.Clear(PlanChanges.ScheduleFault);
        if (answer.Schedule is { } made)
        {
            schedule.Start(made with { StartsAt = null });
        }
        else
        {
            schedule.Drop(
                "The living sensors' batteries and the duty rules allow none, so spare nodes sleep by the plain rule.");
        }
    }

    private void Review()
    {
        // The deadlines of nodes that fail together pass one by one, so a late node is waited for.
        var latest = _firstChangeAt + LongestWait;
        if (site.Now < latest && site.Positions.Any(position => position.Counts && site.Now >= position.Node!.OverdueAt))
        {
            _reviewAt = Math.Min(latest, site.Now + Math.Max(QuietSeconds, site.Settings.Report / 10));
            return;
        }

        (_reviewAt, _firstChangeAt) = (Timeline.Never, Timeline.Never);
        orders.Review();
        AskSoon();
    }

    private void AskSoon()
    {
        _wantsSchedule &= site.Positions.Any(position => position.CanSleep && position.Commissioned);
        var hasWork = _wantsSchedule || orders.Unanswered.Count > 0;
        _askAt = hasWork ? Math.Max(_retryAt, _paidUntil - (Burst * Timeline.Minute)) : Timeline.Never;
        if (!hasWork && _asked is null)
        {
            ClearFault();
        }
    }

    private void ClearFault()
    {
        (_retrySeconds, _retryAt) = (0, Timeline.LongAgo);
        if (site.Faults.Has(PlannerFault))
        {
            site.Faults.Clear(PlannerFault);
            Recovered?.Invoke();
        }
    }

    /// <summary>Repairs go first, except that a repair that keeps failing must not keep the schedule from being tried.</summary>
    private PlannerRequest? Ask()
    {
        var unanswered = _wantsSchedule && _retrySeconds > 0 && _lastId % 2 == 1 ? [] : orders.Unanswered;
        _askAt = Timeline.Never;
        if (unanswered.Count == 0 && !_wantsSchedule)
        {
            return null;
        }

        _paidUntil = Math.Max(_paidUntil, site.Now) + Timeline.Minute;
        _asked = (++_lastId, site.Layout, unanswered);
        _wantsSchedule &= unanswered.Count > 0;
        var plan = unanswered.Count > 0 ? PlannerInput.ForRepair(site) : PlannerInput.ForSchedule(site, schedule);
        return new PlannerRequest(_lastId, plan) { ZonesToRepair = [.. unanswered.SelectMany(order => order.Zones)] };
    }
}
