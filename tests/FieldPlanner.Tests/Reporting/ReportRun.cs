using FieldKit.Testing;

namespace FieldKit.Planner.Tests.Reporting;

/// <summary>One run of <c>fieldkit report</c>. <paramref name="File"/> is null if none was written.</summary>
internal sealed record ReportRun(int Status, string Output, string Error, string? File)
{
    /// <summary>Two rooms, each covered by its own sensor; "store-01" reaches the gateway only through "hall-01".</summary>
    public const string Plan = """
        fieldkit: 1
        name: wing
        sensors: [{id: heat, range: 6, cost: 40, battery_hours: 1000}]
        radio: {range: 7, gateways: [[0.5, 1, 2]]}
        rooms:
          - {id: hall, name: "<b>=1+1", box: [0, 0, 6, 4], z: [0, 3]}
          - {id: store, box: [6, 0, 12, 4], z: [0, 3]}
        positions:
          - {id: hall-01, at: [2.5, 1.5, 3]}
          - {id: store-01, at: [9, 2.25, 3]}

        """;

    public static async Task<ReportRun> OfAsync(string plan, string name, params string[] options)
    {
        using var folder = new ScratchFolder();
        using var output = new StringWriter();
        using var error = new StringWriter();
        var path = folder.PathOf(name);
        var status = await Program.RunAsync(["report", folder.Write("plan.yaml", plan), "-o", path, .. options], output, error);
        var written = System.IO.File.Exists(path) ? await System.IO.File.ReadAllTextAsync(path) : null;
        return new ReportRun(status, output.ToString(), error.ToString(), written);
    }

    public static async Task<string> FileAsync(string plan, string name, params string[] options)
    {
        var run = await OfAsync(plan, name, options);
        Assert.True(run.Status == 0, run.Error);
        return run.File!;
    }
}
