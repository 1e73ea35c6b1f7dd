using FieldKit.Planner.Checking;
using FieldKit.Planner.Relays;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Coverage;

namespace FieldKit.Planner.Placement.Budgets;

/// <summary>A cost, and the share of the site that it covers.</summary>
internal sealed record BudgetStep(double Cost, double Covered);

/// <summary>
/// Spends a budget. The goals, in order, are k in critical zones, k everywhere, and spares. It takes the proven plan of the
/// last goal that it can afford, and spends the rest on as much of the next as it buys.
/// </summary>
internal static class BudgetPlan
{
    public static (RelayPlan Devices, double LowerBound, IReadOnlyList<BudgetStep> Tradeoff) Within(
        double budget,
        PlacementTask task,
        PlanSettings settings)
    {
        var goals = Goals(task);
        var plans = goals
            .Select(
                (goal, i) =>
                    DefaultMethod.Place(
                        task with
                        {
                            Demand = goal,
                            Limit = task.Limit.Share(0.5 / (goals.Count - i)),
                        },
                        settings.Progress))
            .ToList();
        var choice = new MostCoverage(task, plans.SelectMany(plan => plan.Devices));

        RelayPlan Buy(double money, double shareOfTime)
        {
            var stage = task with { Limit = task.Limit.Share(shareOfTime) };
            for (var forSensors = money; ;)
            {
                var affordable = plans.FindLastIndex(plan => !CoverCosts.IsBelow(forSensors, Device.CostOf(plan.Devices)));
                var kept = affordable < 0 ? [] : plans[affordable].Devices;
                var sensors =
                    affordable == plans.Count - 1
                        ? kept
                        : choice.Choose(kept, plans[affordable + 1].Devices, forSensors, stage.Limit.Share(0.5));

                // Exchanging sensors keeps only what is proven, and most of a partial plan is not.
                var devices = RelayPlanner.Connect(
                    stage,
                    sensors,
                    affordable == plans.Count - 1 ? settings.Relays : RelayMethod.Mst);
                var excess = CostOf(devices, task) - money;
                if (excess <= money * CoverCosts.Tolerance || sensors.Count == 0)
                {
                    return excess <= money * CoverCosts.Tolerance
                        ? devices
                        : new RelayPlan([], [], ["the budget does not pay for the relays"]);
                }

                forSensors = Math.Max(0, Device.CostOf(sensors) - Math.Max(excess / 2, money * 1e-3));
            }
        }

        var bought = Buy(budget, 0.5);
        var full = CoverCosts.IsBelow(budget, Device.CostOf(plans[^1].Devices))
            ? RelayPlanner.Connect(task, plans[^1].Devices, RelayMethod.Mst)
            : bought;
        var others = Enumerable.Range(1, 3).Select(quarters => Buy(quarters * CostOf(full, task) / 4, 0.25));
        var steps = others
            .Prepend(bought)
            .Append(full)
            .Select(devices => StepOf(devices, task))
            .DistinctBy(step => step.Cost)
            .ToList();

        // A sum that buys less than a smaller one only shows a search that was cut short.
        var table = steps.Where(
            (step, i) => i == 0 || !steps.Exists(other => other.Cost < step.Cost && other.Covered > step.Covered));
        return (bought, plans[^1].LowerBound, [.. table.OrderBy(step => step.Cost)]);
    }

    private static List<Func<Zone, int>> Goals(PlacementTask task)
    {
        var zones = task.Scene.Zones;
        var goals = new List<Func<Zone, int>>();
        if (zones.Any(zone => zone.Critical) && zones.Any(zone => zone is { Critical: false, K: > 0 }))
        {
            goals.Add(zone => zone.Critical ? zone.K : 0);
        }

        if (task.Scene.Site.Spare > 0)
        {
            goals.Add(zone => zone.K);
        }

        return [.. goals, task.Needs];
    }

    private static double CostOf(RelayPlan devices, PlacementTask task) =>
        Device.CostOf(devices.Sensors) + devices.Relays.Count * (task.Scene.Site.Radio?.RelayCost ?? 0);

    private static BudgetStep StepOf(RelayPlan devices, PlacementTask task) =>
        new(
            Math.Round(CostOf(devices, task), 9),
            Verdict.CoveredShare(task.Scene, task.Installed.Concat(devices.Sensors.Select(device => device.In(task.Scene)))));
}
