using System.Globalization;
using System.Text.RegularExpressions;
using QRCoder;
using static FieldKit.Planner.Tests.Reporting.ReportRun;

namespace FieldKit.Planner.Tests.Reporting;

public sealed class HtmlReportTests
{
    [Fact]
    public async Task ItHoldsEveryPartAndNeedsNoOtherFile()
    {
        var html = await FileAsync(Plan, "plan.html");

        Assert.Contains("Coverage is proven.", html);
        Assert.Contains("<td>2</td><td>40</td><td>80</td>", html);
        Assert.Contains("1.50 m from the south wall&#10;2.50 m from the west wall", html);
        Assert.Contains("would cut off that many others: hall-01 (1).", html);
        Assert.Contains("&lt;b&gt;=1+1", html);
        Assert.DoesNotContain("<b>=", html);
        Assert.DoesNotMatch("<script|<link|src=|@import|url\\((?!#)", html);
    }

    [Fact]
    public async Task CoverageComesFromTheProofAndNotFromTheRecordedResult()
    {
        var run = await OfAsync(Plan + "result: {proven: true, covered: 1, holes: []}",
            "plan.html", "--failed", "store-01", "--json");

        Assert.Equal("""{"positions":2,"proven":false}""", run.Output.Trim());
        Assert.Contains("1 of 2 zones have holes", run.Error);
        Assert.Contains("Coverage is not proven.", run.File);
        Assert.Contains("<td>store</td><td>1</td><td>0</td><td>0%</td><td>HAS HOLES</td>", run.File);
    }

    [Fact]
    public async Task MissingSparesAreNotClaimed()
    {
        var html = await FileAsync(Plan + "coverage: {k: 1, spare: 1}", "plan.html");

        Assert.Contains("Spares are short", html);
        Assert.DoesNotContain("as a spare", html);
    }

    [Theory]
    [InlineData("{cost: 80, added: [hall-01, store-01], lower_bound: 64}", "at most 25% more than the cheapest")]
    [InlineData("{cost: 40, added: [store-01], lower_bound: 40}", "is the cheapest possible")]
    [InlineData("{cost: 120, added: [hall-01, store-01, gone-01], lower_bound: 120}", "records no lower bound")]
    [InlineData("{cost: text, added: 3, lower_bound: null}", "records no lower bound")]
    public async Task TheBoundIsShownOnlyWhileItMatchesThePositions(string result, string expected) =>
        Assert.Contains(expected, await FileAsync($"{Plan}result: {result}", "plan.html"));

    [Fact]
    public async Task TheScheduleIsChartedAndChecked()
    {
        var html = await FileAsync(
            Plan + "schedule: {slots: 10, awake: {hall-01: [[0, 10]], store-01: [[0, 2], [5, 10]]}}", "plan.html");

        Assert.Contains("""<path class="awake" d="M190 0h156M580 0h390"/>""", html);
        Assert.Contains("The schedule does not keep", html);
    }

    [Fact]
    public async Task ALongScheduleNeverShowsASleepAsAwake()
    {
        var schedule = "schedule: {slots: 4000, awake: {hall-01: [[0, 4000]], store-01: [[0, 2001], [2002, 4000]]}}";

        var html = await FileAsync(Plan + schedule, "plan.html");

        Assert.Contains("""<path class="partly" d="M580 0h2"/>""", html);
    }

    [Fact]
    public async Task ALabelDrawsTheCodeOfItsPositionsPage()
    {
        const string Address = "https://10.0.0.7:8443/#/position/f1%2Fhall%20%231";
        var html = await FileAsync(Plan.Replace("hall-01", "\"f1/hall #1\""), "plan.html", "--gateway", "https://10.0.0.7:8443");

        var path = Regex.Match(html, $"""href="{Address}"><svg[^>]*><path d="([^"]*)""").Groups[1].Value;

        using var code = QRCodeGenerator.GenerateQrCode(Address, QRCodeGenerator.ECCLevel.M);
        var expected = code.ModuleMatrix
            .Select(row => string.Concat(row.Cast<bool>().Select(dark => dark ? '#' : ' ')).TrimEnd());
        Assert.Equal(expected,
            path.Split('M')[1..].Select(row => string.Concat(Regex.Matches(row, @"m(\d+) 0h(\d+)").Select(Modules))));
    }

    [Theory]
    [InlineData("plan.pdf", "print it from a browser")]
    [InlineData("plan", "must end in .html")]
    [InlineData("nowhere/plan.html", "folder does not exist")]
    [InlineData("plan.html", "--gateway", "--gateway", "javascript:alert(1)")]
    [InlineData("plan.html", "no position 'nobody'", "--failed", "nobody")]
    public async Task BadUsageIsExplainedAndWritesNothing(string name, string cause, params string[] options)
    {
        var run = await OfAsync(Plan, name, options);

        Assert.Equal((2, null), (run.Status, run.File));
        Assert.Contains(cause, run.Error);
    }

    private static string Modules(Match run) =>
        new string(' ', int.Parse(run.Groups[1].Value, CultureInfo.InvariantCulture))
        + new string('#', int.Parse(run.Groups[2].Value, CultureInfo.InvariantCulture));
}
