using System.Diagnostics;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Documents;

/// <summary>Reading large sites, refusing those past a limit, and importing real floor plans.</summary>
internal sealed class DocumentBenchmark : IBenchmark
{
    public string Name => "documents";

    public async Task RunAsync(Bench bench)
    {
        foreach (var name in (string[])["field-5000", "office-tower"])
        {
            if (bench.Input($"sites/{name}.json") is { } path)
            {
                var times = Enumerable.Range(0, 11).Select(_ => Milliseconds(() => SiteDocument.Read(path))).ToList();
                bench.Row($"Read {name}", $"{times[0]:0} ms at first, then {times.Skip(1).Order().ElementAt(5):0} ms");
            }
        }

        MeasureRefusals(bench);
        await ImportAsync(bench, "duplex.ifc", 21, exactly: true);
        await ImportAsync(bench, "AC20-FZK-Haus.ifc", 7, exactly: true);
        await ImportAsync(
            bench, "learning-center.dxf", 97, exactly: true, "--layers", "Offices,Meeting rooms,Coffee,Supermarket,Entrance");
        await ImportAsync(bench, "cpc4-imdf", 18, exactly: true);
        await ImportAsync(bench, "caserne-osm.geojson", 66, exactly: false);
    }

    private static void MeasureRefusals(Bench bench)
    {
        static string Lines(int count, Func<int, string> line) => string.Concat(Enumerable.Range(1, count).Select(line));
        const string Sensor = "sensors: [{id: s, range: 0.001}]\n";
        var documents = new Dictionary<string, string>
        {
            ["a file of 100 MB"] = new('#', 100 << 20),
            ["100,000 open brackets"] = "a: " + new string('[', 100_000),
            ["aliases that multiply"] = "a0: &a0 [1]\n" + Lines(30, i => $"a{i}: &a{i} [{Lines(9, _ => $"*a{i - 1},")}]\n"),
            ["200,000 rooms in YAML"] = "rooms:\n"
                + Lines(200_000, i => $"- {{id: r{i}, box: [{i}, 0, {i + 1}, 1], z: [0, 3]}}\n"),
            ["200,000 rooms in JSON"] = "{\"rooms\": ["
                + Lines(200_000, i => $"{{\"id\": {i}, \"box\": [{i}, 0, {i + 1}, 1], \"z\": [0, 3]}},\n") + "]}",
            ["500,000 corners in YAML"] = "rooms:\n- outline: [" + Lines(500_000, i => $"[{i}, {i % 2}], ") + "]",
            ["a range of 1 mm"] = Sensor + "rooms: [{id: a, box: [0, 0, 60, 40], z: [0, 3]}]",
        };
        using var folder = new ScratchFolder();
        foreach (var (what, text) in documents)
        {
            var (path, refused) = (folder.Write("site.yaml", text), false);
            var allocated = GC.GetAllocatedBytesForCurrentThread();
            var time = Milliseconds(() => refused = IsRefused(path));
            var megabytes = (GC.GetAllocatedBytesForCurrentThread() - allocated) / 1e6;
            bench.Row($"Refuse {what}", $"{time:0} ms, {megabytes:0} MB allocated in all", "1 s", refused && time < 1000);
        }
    }

    private static bool IsRefused(string path)
    {
        try
        {
            SiteDocument.Read(path);
            return false;
        }
        catch (InputException refusal)
        {
            return refusal.Message.Contains("limit", StringComparison.Ordinal);
        }
    }

    private static async Task ImportAsync(Bench bench, string name, int expected, bool exactly, params string[] options)
    {
        if (bench.Input($"data/floorplans/{name}") is { } path)
        {
            var run = await ToolRun.OfAsync(["import", path, .. options]);
            var rooms = run.Result.GetProperty("rooms").GetInt32();
            var target = exactly ? $"{expected} rooms" : $"at least {expected} rooms";
            bench.Row($"Import {name}", $"{rooms} rooms in {run.Seconds:0.0} s", target, exactly
                ? rooms == expected
                : rooms >= expected);
        }
    }

    private static double Milliseconds(Action work)
    {
        var started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }
}
