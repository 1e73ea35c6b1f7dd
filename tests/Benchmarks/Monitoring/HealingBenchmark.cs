using System.Diagnostics;
using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Monitoring;

/// <summary>The monitor on the real clock with the real planner process, on the planned and scheduled shopping centre.</summary>
internal sealed class HealingBenchmark : IBenchmark
{
    private const int Failures = 3;
    private const double PatienceSeconds = 30;

    public string Name => "healing";

    public async Task RunAsync(Bench bench)
    {
        if (bench.Input("sites/shopping-centre.json") is not { } site)
        {
            return;
        }

        using var folder = new ScratchFolder();
        var (planned, scheduled) = (folder.PathOf("plan.json"), folder.PathOf("scheduled.json"));
        await ToolRun.OfAsync("plan", site, "-o", planned);
        await ToolRun.OfAsync("schedule", planned, "-o", scheduled);
        var plan = SiteDocument.Read(scheduled);
        var awakeDays = plan.Positions
            .Where(position => position.Role == Role.Sensor)
            .Min(position => plan.TypeOf(position).BatteryHours) / 24;
        var days = plan.Schedule!.Slots * plan.Duty.SlotHours / 24;
        bench.Row(
            "Shopping centre: days until a zone falls below k",
            $"{days:0}, or {days / awakeDays:0.00} times",
            reference: $"{awakeDays:0} staying awake");

        var times = new List<(double First, double Both)>();
        for (var failure = 0; failure < Failures; failure++)
        {
            times.Add(await HealAsync(plan, failure));
        }

        var (first, both) = (times.Max(time => time.First), times.Max(time => time.Both));
        bench.Row($"From a will to a work order or a new schedule, worst of {Failures}", $"{first:0.0} s", "5 s", first <= 5);
        bench.Row("The same, until the order has its positions and the schedule runs", $"{both:0.0} s");
    }

    private static async Task<(double First, double Both)> HealAsync(Site plan, int failure)
    {
        var monitor = new SiteMonitor(plan, new MonitorSettings { LostAfter = 300 }, TimeProvider.System);
        foreach (var position in plan.Positions)
        {
            monitor.Observe(new NodeOnline(position.Id, TakesDuties: true));
            monitor.Observe(new Reading(position.Id) { Temperature = 21 });
        }

        await RunAsync(monitor, 2, _ => false);
        var awake = monitor.Snapshot.Positions
            .Where(position => position is { State: PositionState.Awake, Role: Role.Sensor })
            .ToList();
        var (watch, first) = (Stopwatch.StartNew(), double.PositiveInfinity);
        monitor.Observe(new NodeOffline(awake[failure * awake.Count / Failures].Id));
        var healed = await RunAsync(monitor, PatienceSeconds, told =>
        {
            var isSchedule = told is { Type: EventType.Schedule, State: "started" };
            first = isSchedule || told.Type == EventType.WorkOrder ? Math.Min(first, watch.Elapsed.TotalSeconds) : first;
            return isSchedule;
        });
        return (first, healed ? watch.Elapsed.TotalSeconds : double.PositiveInfinity);
    }

    private static async Task<bool> RunAsync(SiteMonitor monitor, double seconds, Func<MonitorEvent, bool> isAwaited)
    {
        var replanner = new Replanner(new PlannerSettings { Path = Checkout.PathOf("dist/fieldkit") });
        Task<PlannerAnswer>? answer = null;
        for (var watch = Stopwatch.StartNew(); watch.Elapsed.TotalSeconds < seconds; await Task.Delay(5))
        {
            if (answer is { IsCompleted: true })
            {
                monitor.Execute(await answer);
                answer = null;
            }

            var output = monitor.Step();
            answer = output.Request is { } request ? replanner.AnswerAsync(request, CancellationToken.None) : answer;
            if (output.Events.FirstOrDefault(told => told.Type == EventType.Fault) is { } fault)
            {
                throw new InvalidOperationException(fault.Message);
            }

            if (output.Events.Any(isAwaited))
            {
                return true;
            }
        }

        return false;
    }
}
