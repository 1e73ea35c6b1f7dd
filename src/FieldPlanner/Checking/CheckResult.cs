using System.Collections.Immutable;
using System.Text.Json.Serialization;
using FieldKit.Shared.Radio;

namespace FieldKit.Planner.Checking;

/// <summary>The result object of <c>check</c>, and the part of <c>plan</c>'s that comes from the proof.</summary>
internal record CheckResult
{
    private const int MostLines = 12;

    private readonly Verdict verdict;
    private readonly RadioReport radio;

    public CheckResult(Verdict verdict, RadioReport radio) => (this.verdict, this.radio) = (verdict, radio);

    public bool Proven => verdict.Proven;

    public double Covered => verdict.Covered;

    public bool Connected => radio.Connected;

    public List<HoleReport> Holes => verdict.Holes;

    public ImmutableArray<string> CutOff => radio.CutOff;

    public ImmutableArray<WeakLink> WeakLinks => radio.WeakLinks;

    public List<ZoneReport> Zones => verdict.Zones;

    [JsonIgnore]
    public bool IsMet => Proven && Connected;

    /// <summary>The same for a terminal.</summary>
    public IEnumerable<string> Findings()
    {
        var needs = Zones.Select(zone => zone.Needs).Distinct().ToList();
        var depth = needs is [var only] ? $"at least {Count(only, "sensor")}" : "the sensors that it needs";
        var holed = Holes.DistinctBy(hole => hole.Zone).Count();
        yield return Proven
            ? $"Proven: every point of {Count(Zones.Count, "zone")} has {depth}."
            : $"Not proven: {Count(Holes.Count, "hole")} in {Count(holed, "zone")}; {Covered:0.##%} is covered.";
        var holes = Holes.Select(hole =>
            $"  {hole.Zone} at {hole.At} has {hole.Depth} of {hole.Needs}{(hole.Reason is null ? "" : $": {hole.Reason}")}");
        foreach (var line in Few(holes))
        {
            yield return line;
        }

        if (Proven && Zones.MinBy(zone => zone.Tolerance) is { Tolerance: { } least } tightest)
        {
            var where = Zones.Count > 1 ? $" (least in {tightest.Id})" : "";
            yield return least == 0
                ? $"Tolerance: none in {tightest.Id}; check again if a sensor there is fitted off its mark."
                : $"Tolerance: every sensor may be {least * 1000:0} mm off its mark{where}.";
        }

        if (!Connected)
        {
            yield return $"No radio path for {Count(CutOff.Length, "device")}: {Names(CutOff)}";
        }

        foreach (var line in Few(WeakLinks.Select(link => $"  If {link.Id} fails, it cuts off {Names(link.CutsOff)}")))
        {
            yield return line;
        }
    }

    protected static string Count(int count, string thing) => $"{count:N0} {thing}{(count == 1 ? "" : "s")}";

    private static string Names(ImmutableArray<string> ids) =>
        string.Join(", ", ids.Take(MostLines)) + (ids.Length > MostLines ? $" and {ids.Length - MostLines} more" : "");

    private static List<string> Few(IEnumerable<string> all)
    {
        List<string> lines = [.. all];
        return lines.Count <= MostLines
            ? lines
            : [.. lines.Take(MostLines), $"  and {lines.Count - MostLines} more; --json lists all"];
    }
}
