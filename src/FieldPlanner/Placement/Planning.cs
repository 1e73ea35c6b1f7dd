using FieldKit.Planner.Checking;
using FieldKit.Planner.Papers;
using FieldKit.Planner.Placement.Budgets;
using FieldKit.Planner.Relays;
using FieldKit.Shared.Radio;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Placement;

/// <summary>How to plan.</summary>
internal sealed record PlanSettings
{
    public const string DefaultMethodName = "search";

    public string Method { get; init; } = DefaultMethodName;

    public PaperSettings Paper { get; init; } = new();

    public RelayMethod Relays { get; init; }

    public double? Budget { get; init; }

    /// <summary>Told the cost and the bound as they change.</summary>
    public Action<double, double>? Progress { get; init; }
}

/// <summary>From a site to a plan: sensors, then relays, then names, then the proof of what is written.</summary>
internal static class Planning
{
    /// <summary>The share of the time, or of the work, that sensors get on a site that needs relays too.</summary>
    private const double SensorsShare = 0.7;

    public static (Site Plan, PlanResult Result) Run(PlacementTask task, PlanSettings settings)
    {
        var site = task.Scene.Site;
        var searching = task with { Limit = task.Limit.Leaving(TimeToFinish(task)) };
        var placing = site.Radio is null
            ? searching
            : searching with { Limit = searching.Limit.Share(SensorsShare), Effort = task.Effort * SensorsShare };
        (PaperFigures? figures, IReadOnlyList<BudgetStep>? tradeoff) = (null, null);
        double bound;
        RelayPlan devices;
        if (settings.Budget is { } budget)
        {
            (devices, bound, tradeoff) = BudgetPlan.Within(budget, searching, settings);
        }
        else if (settings.Method == PlanSettings.DefaultMethodName)
        {
            (var sensors, bound) = DefaultMethod.Place(placing, settings.Progress);
            devices = RelayPlanner.Connect(searching, sensors, settings.Relays);
        }
        else
        {
            (var sensors, bound, figures) = PaperMethods.Place(settings.Method, placing, settings.Paper);
            devices = RelayPlanner.Connect(searching, sensors, settings.Relays);
        }

        var added = PositionNames.Of(task, devices.Sensors, devices.Relays);
        var plan = RadioReport.WithRoutes(
            site with
            {
                Positions = [.. site.Positions, .. added],
                Schedule = added.Count == 0 ? site.Schedule : null,
            });
        var verdict = Verdict.Of(task, task.Scene.PlaceWorking(plan.Positions));
        return (
            plan,
            new PlanResult(plan, added, bound, verdict)
            {
                RadioFaults = devices.Faults,
                Paper = figures,
                Tradeoff = tradeoff,
            });
    }

    /// <summary>What the last proof, the tolerances and writing the file take, with room for a slow or busy machine.</summary>
    private static TimeSpan TimeToFinish(PlacementTask task)
    {
        var zones = task.Scene.Zones.Sum(zone =>
            zone.Room is null ? 2e-5 * zone.PatchCount
            : zone.IsInFullView ? 4e-4
            : 4e-3);
        return TimeSpan.FromSeconds(0.3 + zones) + (task.Limit.Remaining ?? default) * 0.03;
    }
}
