using System.Text.Json;
using FieldKit.Shared.Drawing;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Reporting.Html;

/// <summary>The bill of materials, and the cost beside the planner's lower bound.</summary>
internal static class CostSection
{
    private const double Rounding = 1e-6;

    public static Markup Of(PlanSurvey survey)
    {
        var site = survey.Site;
        var rows = site.Positions.GroupBy(position => position.Role == Role.Relay ? null : site.TypeOf(position))
            .OrderBy(group => group.Key is null)
            .Select(group => HtmlTable.Row(
                group.Key?.Id ?? "relay",
                group.Key is { } type ? Describe(type) : $"radio range {site.Radio?.Range:0.##} m",
                $"{group.Count()}",
                $"{site.CostOf(group.First()):0.##}",
                $"{group.Sum(site.CostOf):0.##}"))
            .Append(HtmlTable.Row("Total", "", $"{site.Positions.Length}", "", $"{site.Positions.Sum(site.CostOf):0.##}"));
        return Markup.Of($"""
            <section class="bill"><h2>Bill of materials</h2>
            {HtmlTable.Of(["Device", "Kind", "Count", "Each", "Cost"], rows)}</section>
            <section><h2>Cost beside the lower bound</h2>{Bound(site, survey.IsProven)}</section>
            """);
    }

    private static string Describe(SensorType type) =>
        $"range {type.Range:0.##} m"
        + (type.Shape == RangeShape.Cylinder ? " on the floor plan" : "")
        + (type.ThroughWalls ? ", through walls" : "")
        + (type.BatteryHours is { } hours ? $", battery for {hours:0} hours awake" : ", mains power");

    private static Markup Bound(Site site, bool isProven)
    {
        if (Recorded(site) is not var (added, cost, bound))
        {
            return Markup.Of($"<p>The file records no lower bound for these positions.</p>");
        }

        // A plan with holes does not meet the rules, so it cannot be the cheapest that does.
        var excess = Math.Ceiling(1000 * (cost / bound - 1) - Rounding) / 10;
        var verdict = !isProven || bound == 0 ? ""
            : cost <= bound + Rounding ? "That is the cheapest possible."
            : $"That is at most {excess}% more than the cheapest possible.";
        Markup Bar(string name, double value) => Markup.Of($"""
            <div class="bar"><span>{name}</span><div><i style="width: {100 * value / cost}%"></i></div><b>{value}</b></div>
            """);
        return Markup.Of($"""
            {Bar("This plan", cost)}{Bar("Lower bound", bound)}
            <p>As recorded when it was planned: no plan that meets the site's rules adds less than {bound}, and the positions
            added here ({added}) cost {cost}. {verdict}</p>
            """);
    }

    /// <summary>The planner's figures, unless they no longer match the positions in the file.</summary>
    private static (int Added, double Cost, double Bound)? Recorded(Site site)
    {
        JsonElement? Field(string name, JsonValueKind kind) =>
            site.Result is { ValueKind: JsonValueKind.Object } result
            && result.TryGetProperty(name, out var value) && value.ValueKind == kind
                ? value
                : null;
        if (Field("added", JsonValueKind.Array) is not { } list
            || Field("cost", JsonValueKind.Number)?.GetDouble() is not ({ } cost and > 0)
            || Field("lower_bound", JsonValueKind.Number)?.GetDouble() is not ({ } bound and >= 0))
        {
            return null;
        }

        var ids = list.EnumerateArray().Select(id => id.ToString()).ToHashSet();
        var added = site.Positions.Where(position => ids.Contains(position.Id)).ToList();
        var matches = added.Count == ids.Count
            && Math.Abs(added.Sum(site.CostOf) - cost) <= Rounding * cost
            && bound <= cost + Rounding;
        return matches ? (added.Count, cost, bound) : null;
    }
}
