using FieldKit.Gateway.Commissioning;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Heat;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Nodes;
using FieldKit.Gateway.Monitoring.Saved;

namespace FieldKit.Gateway.Monitoring;

/// <summary>The parts of the monitor: who hears of what, and the order in which they act.</summary>
internal sealed class MonitorParts
{
    private readonly LiveSite _site;
    private readonly StateKeeper _states;
    private readonly ZoneProver _prover;
    private readonly Dispatch _dispatch;
    private readonly Roster _roster;
    private readonly Healer _healer;
    private readonly Fittings _fittings;

    public MonitorParts(LiveSite site)
    {
        _site = site;
        _states = new StateKeeper(site);
        _prover = new ZoneProver(site);
        Schedule = new ScheduleFollower(site);
        WalkTest = new WalkTest(site);
        Orders = new WorkOrders(site);
        Heat = new HeatWatch(site, WalkTest);
        Forecast = new Forecast(site, Schedule);
        _dispatch = new Dispatch(site);
        _roster = new Roster(site, _states, _dispatch, Schedule, WalkTest);
        _healer = new Healer(site, Schedule, Orders);
        _fittings = new Fittings(site, _states, _roster, Heat);
        Plans = new PlanChanges(site, _states, _fittings, Schedule, Orders);
        Readings = new ReadingIntake(site, _states, Heat, _roster, WalkTest);
        Statuses = new StatusIntake(site, _states, _roster, _dispatch);
        Archive = new Archive(site, Schedule, Heat.Alarms, Orders, WalkTest);
        Connect();
    }

    public ReadingIntake Readings { get; }

    public StatusIntake Statuses { get; }

    public ScheduleFollower Schedule { get; }

    public WalkTest WalkTest { get; }

    public WorkOrders Orders { get; }

    public HeatWatch Heat { get; }

    public Forecast Forecast { get; }

    public PlanChanges Plans { get; }

    public Archive Archive { get; }

    public double NextDue
    {
        get
        {
            var watching = Math.Min(Math.Min(_states.NextDue, _prover.NextDue), Math.Min(Heat.NextDue, WalkTest.NextDue));
            var upkeep = Math.Min(Math.Min(_roster.NextDue, Schedule.NextDue), Math.Min(_healer.NextDue, Forecast.NextDue));
            return Math.Min(watching, upkeep);
        }
    }

    public void Start(CheckedPlan plan, SavedState? saved)
    {
        Plans.Adopt(plan.Layout);
        if (saved is null)
        {
            Plans.StartScheduleOf(plan);
        }
        else
        {
            Archive.Restore(saved);
        }

        _site.Nodes.All.ToList().ForEach(_states.Refresh);
        _healer.Begin(needsSchedule: plan.ScheduleFault is not null);
        Heat.Advance();
    }

    public CommandResult Execute(MonitorCommand command)
    {
        switch (command)
        {
            case PlannerAnswer answer:
                _healer.Take(answer);
                return CommandResult.Done;
            case SetFault fault:
                _site.Faults.Set(fault.Id, fault.Message);
                return CommandResult.Done;
        }

        return command switch
        {
            FitNode fit => _fittings.Fit(fit),
            UnfitNode unfit => _fittings.Unfit(unfit),
            FitPresence fit => _fittings.Fit(fit),
            UnfitPresence unfit => _fittings.Unfit(unfit),
            ApplyPlan apply => Plans.Apply(apply.Checked),
            MovePosition move => Plans.Move(move),
            GiveUpPosition giveUp => Plans.GiveUp(giveUp),
            AcceptWorkOrder accept => Plans.Accept(accept),
            AcknowledgeAlarm acknowledge => Heat.Alarms.Acknowledge(acknowledge.Zone),
            StartWalkTest start => WalkTest.Start(start),
            StopWalkTest => WalkTest.Stop(),
            _ => throw new ArgumentException($"The monitor does not know {command.GetType().Name}.", nameof(command)),
        };
    }

    public PlannerRequest? Advance()
    {
        _states.Advance();
        WalkTest.Advance();
        Schedule.Advance();
        _prover.Advance();
        Heat.Advance();
        _roster.Advance();

        // Those that were just told to sleep have stopped counting.
        _prover.Advance();
        Forecast.Advance();
        return _healer.Advance();
    }

    /// <summary>Every hour, and when the wall clock is set: batteries have drained and dates have moved.</summary>
    public void Upkeep()
    {
        foreach (var position in _site.Positions)
        {
            _healer.CheckBattery(position);
        }

        _site.PlanEdition++;
        _site.TouchAll();
        Forecast.Outdate([]);
        if (Schedule.Schedule is not null || _site.Positions.Any(position => position.Battery.Hours is not null))
        {
            _site.Outbox.SaveNow();
        }
    }

    private void Connect()
    {
        _states.StateChanged += (position, before) =>
        {
            _prover.OnStateChanged(position, before);
            Heat.OnStateChanged(position);
            _roster.OnStateChanged(position);
            Forecast.Outdate(position.Zones);
        };
        _states.BecameSteady += _roster.Reconsider;
        _states.Commissioned += _healer.OnCommissioned;
        _states.HealthChanged += position =>
        {
            _healer.OnHealthChanged(position);
            Forecast.Outdate(position.Zones);
        };
        _prover.Proven += _roster.OnProven;
        _dispatch.AbilityChanged += () => _healer.Stir(needsSchedule: Schedule.Slot is not null);
        _dispatch.AbilityChanged += Forecast.OutdateAll;
        _healer.Recovered += _roster.ReviewAll;
        _fittings.Changed += () => _healer.Stir(needsSchedule: true);
        Readings.BatteryReported += position =>
        {
            _healer.CheckBattery(position);
            Forecast.Outdate(position.Zones);
        };
        Heat.Spread += _roster.OnHeatSpread;
        WalkTest.Started += _roster.ReviewAll;
        WalkTest.Ended += Heat.OnWalkTestEnded;
        WalkTest.Ended += _roster.ReviewAll;
        Schedule.Turned += _roster.ReviewAll;
        Schedule.Turned += Forecast.OutdateAll;
        Plans.Adopted += () =>
        {
            _prover.OnNewPlan();
            _prover.Advance();
            Heat.OnNewPlan();
            Orders.OnNewPlan();
            _roster.ReviewAll();
            Forecast.OutdateAll();
        };
        Plans.Changed += _healer.Stir;
    }
}
