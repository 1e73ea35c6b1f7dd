using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Placement;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Tests.Placement;

/// <summary>A site planned with a small, fixed amount of work.</summary>
internal sealed record Planned(Site Plan, PlanResult Result)
{
    public static Planned Of(string yaml, double effort = 0.1, double? budget = null) =>
        Of(SiteDocument.Parse(yaml, "site.yaml"), effort, budget);

    public static Planned Of(Site site, double effort = 0.1, double? budget = null)
    {
        var task = PlacementTask.Of(site, seed: 1, SearchLimit.FixedWork) with { Effort = effort };
        var (plan, result) = Planning.Run(task, new PlanSettings { Budget = budget });
        return new Planned(plan, result);
    }
}
