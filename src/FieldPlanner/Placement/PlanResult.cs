using System.Text.Json.Serialization;
using FieldKit.Planner.Checking;
using FieldKit.Planner.Papers;
using FieldKit.Planner.Placement.Budgets;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Radio;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Placement;

/// <summary>The result object of <c>plan</c>.</summary>
internal sealed record PlanResult : CheckResult
{
    private readonly Site site;
    private readonly IReadOnlyList<Position> added;

    /// <param name="site">With the added positions in it.</param>
    /// <param name="added">Those positions.</param>
    /// <param name="lowerBound">As the method gave it; a plan with holes may cost less.</param>
    /// <param name="verdict">Of all working sensors.</param>
    public PlanResult(Site site, IReadOnlyList<Position> added, double lowerBound, Verdict verdict)
        : base(verdict, RadioReport.Of(site))
    {
        (this.site, this.added) = (site, added);
        Cost = Math.Round(added.Sum(site.CostOf), 9);
        LowerBound = CoverCosts.IsBelow(lowerBound, Cost) ? Math.Round(lowerBound, 9) : Cost;
    }

    public double Cost { get; }

    public double LowerBound { get; }

    public bool Optimal => IsMet && LowerBound == Cost;

    public IEnumerable<string> Added => added.Select(position => position.Id);

    /// <summary>Why some devices stay without a radio path.</summary>
    public IReadOnlyList<string> RadioFaults { get; init; } = [];

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PaperFigures? Paper { get; init; }

    /// <summary>With <c>--budget</c>: what other sums would buy.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<BudgetStep>? Tradeoff { get; init; }

    public IEnumerable<string> Lines()
    {
        var sensors = added.Where(position => position.Role == Role.Sensor).GroupBy(position => position.Sensor).ToList();
        var kinds = sensors.Count > 1 ? $" ({string.Join(", ", sensors.Select(type => $"{type.Count():N0} {type.Key}"))})" : "";
        var relays = added.Count(position => position.Role == Role.Relay) is > 0 and var count
            ? $" and {Count(count, "relay")}"
            : "";
        var bound =
            Optimal ? " No plan costs less."
            : IsMet && LowerBound > 0 ? $" No plan costs less than {LowerBound:#,0.##}."
            : "";
        var headline =
            added.Count == 0
                ? $"Nothing added to the {Count(site.Positions.Length, "installed position")}."
                : $"Added {Count(sensors.Sum(type => type.Count()), "sensor")}{kinds}{relays} for {Cost:#,0.##}.{bound}";
        var table = Tradeoff
            ?.Select(step => $"{step.Cost,12:#,0.##}  {step.Covered,8:0.0%}")
            .Prepend($"{"Cost",12}  {"Covered",8}");
        return [headline, .. Findings(), .. RadioFaults.Select(fault => $"  {fault}"), .. Paper?.Lines() ?? [], .. table ?? []];
    }
}
