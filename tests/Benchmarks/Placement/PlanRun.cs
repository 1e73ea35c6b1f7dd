using FieldKit.Shared.Documents;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Placement;

/// <summary>One run of <c>fieldkit plan</c>.</summary>
internal sealed record PlanRun(ToolRun Run)
{
    public double Cost => Run.Result.GetProperty("cost").GetDouble();

    public double Bound => Run.Result.GetProperty("lower_bound").GetDouble();

    public bool Proven => Run.Result.GetProperty("proven").GetBoolean();

    public static async Task<PlanRun> OfAsync(string path, params string[] options)
    {
        using var folder = new ScratchFolder();
        return new PlanRun(await ToolRun.OfAsync(["plan", path, "-o", folder.PathOf("plan.json"), .. options]));
    }

    public static async Task<PlanRun> OfAsync(Site site, params string[] options)
    {
        using var folder = new ScratchFolder();
        SiteDocument.Write(site, folder.PathOf("site.json"));
        return await OfAsync(folder.PathOf("site.json"), options);
    }

    /// <summary>The papers' way to a guarantee, as the rival.</summary>
    public static async Task<(double Cost, string Text)> ShrunkGreedyAsync(Site site, params string[] options)
    {
        var rival = await OfAsync(site, ["--method", "greedy", "--guarantee", "shrink", .. options]);
        return (rival.Cost, $"greedy at shrunk range: {rival.Cost:N0}{(rival.Proven ? "" : ", with holes")}");
    }

    public bool IsWithin(double cost, double seconds, double megabytes = double.PositiveInfinity) =>
        Proven && Cost <= cost && Run.Seconds <= seconds && Run.PeakMegabytes < megabytes;

    public override string ToString() =>
        $"{Cost:N0}{(Proven ? "" : " WITH HOLES")}, bound {Bound:N0}; {Run.Seconds:0.0} s, {Run.PeakMegabytes:0} MB";
}
