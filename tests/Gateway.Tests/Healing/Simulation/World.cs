using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Saved;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Replay;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Tests.Healing.Simulation;

/// <summary>
/// Drives the real monitor through deaths, drained batteries, lost, late and repeated messages, restarts and clock
/// steps. The default timing is stretched 120 times, so that months take a moment.
/// </summary>
internal sealed class World
{
    private const double Day = 86_400;
    private const double Stretch = 120;
    private const double Latency = Stretch;
    private const double LossRate = 0.004;

    private static readonly MonitorSettings Settings =
        new() { Report = 10 * Stretch, LostAfter = 35 * Stretch, CheckIn = 60 * Stretch, FreshFor = 300 * Stretch };

    private readonly Random _random;
    private readonly Site _plan;
    private readonly List<ModelNode> _nodes;
    private readonly VirtualClock _clock = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));
    private readonly PriorityQueue<Action, (double At, long Order)> _agenda = new();
    private SiteMonitor? _monitor;
    private SavedState? _saved;
    private long _order;

    private World(int seed)
    {
        _random = new Random(seed);
        _plan = RandomBuilding.Plan(_random);
        _nodes = [.. _plan.Positions.Select((position, index) => new ModelNode(index, position.Id, FullCharge(position)))];
        Promises = new Promises(_plan, _nodes, Settings, Latency);
    }

    private Promises Promises { get; }

    private double Now => _clock.Seconds;

    /// <exception cref="InvalidOperationException">A promise was broken; the message names the seed.</exception>
    public static Promises Run(int seed, double days)
    {
        try
        {
            var world = new World(seed);
            world.Live(days * Day);
            return world.Promises;
        }
        catch (Exception broken)
        {
            throw new InvalidOperationException($"Seed {seed}: {broken.Message}", broken);
        }
    }

    private double FullCharge(Position position) => _plan.TypeOf(position).BatteryHours * 3600 ?? double.PositiveInfinity;

    private void Live(double seconds)
    {
        StartGateway();
        _nodes.ForEach(node => After(Settings.Report * _random.NextDouble(), () => Wake(node)));
        Every(3 * Day, () => Die(_nodes[_random.Next(_nodes.Count)]));
        Every(30 * Day, () => _nodes.FindAll(_ => _random.Next(2) == 0).ForEach(Die));
        Every(10 * Day, StopGateway);
        Every(10 * Day, () => _clock.StepWallClock(TimeSpan.FromDays(_random.Next(-400, 400))));
        while (_agenda.TryDequeue(out var happen, out var when) && when.At < seconds)
        {
            _clock.RunUntil(when.At, () => _monitor?.SecondsUntilDue ?? double.PositiveInfinity, Step);
            Check();
            happen();
            Step();
        }
    }

    private void After(double seconds, Action happen) => _agenda.Enqueue(happen, (Now + seconds, _order++));

    private void Every(double meanSeconds, Action happen) => After(-meanSeconds * Math.Log(1 - _random.NextDouble()), () =>
    {
        happen();
        Every(meanSeconds, happen);
    });

    private void Check()
    {
        if (_monitor is null)
        {
            Promises.Disturb(Now);
        }
        else
        {
            Promises.Check(_monitor.Snapshot, Now);
        }
    }

    private void Step()
    {
        if (_monitor is not { } monitor)
        {
            return;
        }

        var output = monitor.Step();
        _saved = output.State ?? _saved;
        foreach (var duty in output.Duties)
        {
            var node = _nodes.Find(node => node.Id == duty.Node)!;
            if (!duty.Sense && output.Events.Any(change => change.Position == node.Id && change.State == "asleep"))
            {
                Promises.CheckSleepOrder(node, monitor.Snapshot, Now);
            }

            Deliver(node, duty);
        }

        if (output.Request is { } request)
        {
            var answer = _random.Next(5) == 0
                ? new PlannerAnswer(request.Id) { Fault = "it crashed." }
                : new PlannerAnswer(request.Id)
                {
                    Schedule = _random.Next(4) == 0 ? null : RandomBuilding.Schedule(request.Plan, _random),
                };
            After(_random.Next(1, 600), () => (_monitor == monitor ? monitor : null)?.Execute(answer));
        }

        Check();
    }

    private void StartGateway()
    {
        var saved = _saved is null ? null : SavedState.FromBytes(_saved.ToBytes());
        _monitor = new SiteMonitor(_plan, Settings, _clock, saved);
        Promises.Disturb(Now);
    }

    private void StopGateway()
    {
        if (_monitor is not null)
        {
            _monitor = null;
            _nodes.ForEach(node => node.Connected = false);
            After(_random.NextDouble() * Day / 2, StartGateway);
        }
    }

    private void Wake(ModelNode node)
    {
        (node.Sleeping, node.Connected) = (false, false);
        Report(node, ++node.Life);
    }

    private void Report(ModelNode node, int life)
    {
        if (node.Life != life || !node.Alive)
        {
            return;
        }

        if (!node.Connected && _monitor is not null)
        {
            // It waits for its duty, and senses if none comes.
            node.Connected = true;
            Send(node, new NodeOnline(node.Id, TakesDuties: true));
            After(2.1 * Latency, () => Report(node, life));
            return;
        }

        node.SecondsLeft -= Settings.Report;
        var charge = FullCharge(_plan.Positions[node.Index]);
        var reading = new Reading(node.Id)
        {
            Temperature = 20 + _random.NextDouble(),
            Battery = double.IsFinite(charge) ? Math.Max(0, Math.Round(20 * node.SecondsLeft / charge) * 5) : null,
            Seq = ++node.Seq,
        };
        SendReading(node, reading);
        After(Settings.Report, node.SecondsLeft > 0 ? () => Report(node, life) : () => Die(node));
    }

    private void SendReading(ModelNode node, Reading reading)
    {
        var (fate, delay) = (_random.NextDouble(), _random.NextDouble() * 5 * Settings.LostAfter);
        if (fate < LossRate)
        {
            Promises.Disturb(Now);
            After(delay, () => _monitor?.Observe(reading with { AgeSeconds = delay }));
        }
        else if (Send(node, reading) && fate < 4 * LossRate)
        {
            // The store knows a reading that is sent again, and marks it.
            After(Latency + delay, () => _monitor?.Observe(reading with { History = true }));
        }
    }

    private bool Send(ModelNode node, Observation message)
    {
        if (!node.Connected || IsLost())
        {
            return false;
        }

        var monitor = _monitor;
        node.UplinkFreeAt = Math.Max(node.UplinkFreeAt, Now + (Latency * _random.NextDouble()));
        _agenda.Enqueue(() => (_monitor == monitor ? monitor : null)?.Observe(message), (node.UplinkFreeAt, _order++));
        return true;
    }

    private void Deliver(ModelNode node, Duty duty)
    {
        if (duty.Sense || !node.Connected || IsLost())
        {
            return;
        }

        var life = node.Life;
        node.SleepOrdersOnTheirWay++;
        node.DownlinkFreeAt = Math.Max(node.DownlinkFreeAt, Now + (Latency * _random.NextDouble()));
        After(node.DownlinkFreeAt - Now, () =>
        {
            node.SleepOrdersOnTheirWay--;
            if (node.Life == life && node.Connected)
            {
                Send(node, new NodeAsleep(node.Id));
                (node.Sleeping, node.Connected) = (true, false);
                var sleep = ++node.Life;
                After(duty.Seconds, () => Resume(node, sleep));
            }
        });
    }

    private void Resume(ModelNode node, int life)
    {
        if (node.Life == life)
        {
            Wake(node);
        }
    }

    private void Die(ModelNode node)
    {
        if (!node.Alive)
        {
            return;
        }

        if (_random.Next(2) == 0)
        {
            Send(node, new NodeOffline(node.Id));
        }

        (node.Alive, node.Connected) = (false, false);
        node.Life++;
        Promises.Disturb(Now);
        After(_random.NextDouble() * 8 * Day, () =>
        {
            (node.Alive, node.SecondsLeft) = (true, FullCharge(_plan.Positions[node.Index]));
            Wake(node);
        });
    }

    private bool IsLost()
    {
        var lost = _random.NextDouble() < LossRate;
        if (lost)
        {
            Promises.Disturb(Now);
        }

        return lost;
    }
}
