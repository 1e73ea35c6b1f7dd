using FieldKit.Shared.Drawing;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Reporting.Html;

/// <summary>The verdicts on coverage and radio, and what falls short.</summary>
internal static class SummarySection
{
    private const int MostNamed = 30;

    public static Markup Of(PlanSurvey survey)
    {
        var site = survey.Site;
        var needed = survey.Zones.Where(zone => zone.Zone.K > 0).ToList();
        var relays = site.Positions.Count(position => position.Role == Role.Relay);
        return Markup.Of($"""
            <section>{Coverage(survey, needed)}{Radio(survey)}
            <div class="figures">
            <div><b>{needed.Count(zone => zone.IsProven)} of {needed.Count}</b>zones proven</div>
            <div><b>{site.Positions.Length - relays}</b>sensors</div>
            <div><b>{relays}</b>relays</div>
            <div><b>{site.Positions.Sum(site.CostOf)}</b>cost of all devices</div>
            </div>{Holes(needed.FindAll(zone => !zone.IsProven))}</section>
            """);
    }

    /// <summary>Rounded down, so that a small hole never reads as 100%.</summary>
    public static string Percent(double share) => $"{Math.Floor(1000 * share + 1e-9) / 10}%";

    public static Markup Verdict(bool good, string headline, string detail) =>
        Markup.Of($"""<p class="verdict {(good ? "good" : "bad")}"><b>{headline}</b> {detail}</p>""");

    public static string Names(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostNamed)) + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");

    private static Markup Coverage(PlanSurvey survey, List<ZoneSurvey> needed)
    {
        var site = survey.Site;
        List<string> failed = [.. site.Positions.Where(position => position.Failed).Select(position => position.Id)];
        var without = failed.Count == 0 ? "" : $" Not counted, because they have failed: {Names(failed)}.";
        if (!survey.IsProven)
        {
            return Verdict(false, "Coverage is not proven.", $"Some points have fewer sensors than they need.{without}");
        }

        List<string> lean = [.. needed.Where(zone => zone.Coverage.Depth < zone.Zone.K + site.Spare).Select(zone => zone.Name)];
        var spares = site.Spare > 0 && lean.Count == 0 ? $", and by {site.Spare} more as a spare" : "";
        var proven = Verdict(true, "Coverage is proven.",
            $"Every point of every zone is watched by its k sensors{spares}.{without}");
        return lean.Count == 0 ? proven : proven.Add(Verdict(false, "Spares are short", $"in {Names(lean)}."));
    }

    private static Markup Radio(PlanSurvey survey)
    {
        if (survey.Site.Radio is null)
        {
            return new Markup();
        }

        List<string> weak = [.. survey.Radio.WeakLinks.Select(link => $"{link.Id} ({link.CutsOff.Length})")];
        var risk = weak.Count == 0 ? "" : $" The failure of one of these would cut off that many others: {Names(weak)}.";
        return survey.Radio.Connected
            ? Verdict(true, "Every device has a radio route.", risk)
            : Verdict(false, "Some devices have no radio route:", $"{Names(survey.Radio.CutOff)}.{risk}");
    }

    private static Markup Holes(List<ZoneSurvey> zones)
    {
        var rows = zones.Select(zone => HtmlTable.Row(
            zone.Name, $"{zone.Zone.K}", $"{zone.Coverage.Depth}", Percent(zone.Coverage.Covered),
            $"{zone.Holes.MinBy(hole => hole.Depth)?.At}"));
        return zones.Count == 0
            ? new Markup()
            : Markup.Of($"<h2>Holes</h2>{HtmlTable.Of(["Zone", "Needs", "Depth", "Covered", "A point in a hole (m)"], rows)}");
    }
}
