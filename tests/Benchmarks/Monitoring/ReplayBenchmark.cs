using System.Globalization;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Replay;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Benchmarks.Monitoring;

/// <summary>The heat rules on measured fires and on two days without one. Each fire probe is alone in a closed room.</summary>
internal sealed class ReplayBenchmark : IBenchmark
{
    public string Name => "replay";

    public Task RunAsync(Bench bench)
    {
        HomeFire(bench, "SDC02", "TCE_1");
        HomeFire(bench, "SDC05", "TCB_1");
        GasBurner(bench);
        Laboratory(bench);
        return Task.CompletedTask;
    }

    private static void HomeFire(Bench bench, string test, string fireRoom)
    {
        if (bench.Input($"data/fire/NIST_Smoke_Alarms_{test}.csv") is not { } path)
        {
            return;
        }

        var plan = RoomEach([.. "ABCDEF".Select(letter => $"TC{letter}_1")]);
        var log = ReadingLog.Read(path, plan);
        var heat = Events(plan, log).FindAll(told => told.Event.Zone == fireRoom);
        var warned = heat.First(told => told.Event.Heat >= HeatLevel.Warning).T;
        var alarmed = heat.First(told => told.Event.Heat == HeatLevel.Alarm).T;
        var hot = log.Rows.First(row => row.Node == fireRoom && row.Temperature >= 57).Seconds;
        bench.Row($"NIST {test}: warning in the fire room", $"{warned} s", "within 60 s", warned <= 60);
        bench.Row($"NIST {test}: alarm", $"{alarmed} s", "by 57 °C", alarmed <= hot, $"57 °C at {hot} s");
    }

    private static void GasBurner(Bench bench)
    {
        if (bench.Input("data/fire/Single_Story_Gas_Burner_1.csv") is not { } path)
        {
            return;
        }

        var plan = RoomEach([.. Enumerable.Range(1, 8).Select(room => $"{room}TC1")]);
        var events = Events(plan, ReadingLog.Read(path, plan)).ConvertAll(told => told.Event);
        var stuck = events
            .Where(told => told is { Type: EventType.Position, Position: "6TC1" })
            .Select(told => told.State)
            .ToList();
        var alarmed = events.Where(told => told.Heat == HeatLevel.Alarm).Select(told => told.Zone).Distinct().ToList();
        bench.Row(
            "Gas burner: the probe stuck at 1260.5 °C",
            string.Join(", ", stuck),
            "faulty",
            stuck is ["faulty"] && !alarmed.Contains("6TC1"));
        bench.Row("Gas burner: other rooms in alarm", $"{alarmed.Count} of 7", "7", alarmed.Count == 7);
    }

    private static void Laboratory(Bench bench)
    {
        if (bench.Input("sites/intel-lab.json") is not { } site || bench.Input("data/intel-lab/subsfin.txt") is not { } path)
        {
            return;
        }

        // The file has a row each 30 s, and a column for each mote but 5 and 15.
        var plan = SiteDocument.Read(site);
        var motes = plan.Positions.Where((_, index) => index is not (4 or 14)).Select(position => position.Node!).ToList();
        var rows = File.ReadLines(path).SelectMany((line, step) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select((cell, mote) => new LogRow(30 * step, motes[mote], double.Parse(cell, CultureInfo.InvariantCulture))));
        var log = new ReadingLog([.. rows], IsDated: false);
        var events = Events(plan, log);
        var (warnings, alarms) = (
            events.Count(told => told.Event.Heat == HeatLevel.Warning),
            events.Count(told => told.Event.Heat == HeatLevel.Alarm));
        bench.Row($"Intel lab, {log.Rows.Count:N0} readings", $"{alarms} alarms, {warnings} warnings", "no alarm", alarms == 0);
    }

    private static Site RoomEach(IReadOnlyList<string> probes) => new()
    {
        Sensors = [new SensorType("heat", 6)],
        Rooms =
        [
            .. probes.Select((id, index) => new Room(id, new Prism(Footprint.OfBox(5 * index, 0, (5 * index) + 4, 4), 0, 2.4))),
        ],
        Positions = [.. probes.Select((id, index) => new Position(id, new Point3((5 * index) + 2, 2, 2.4)) { Room = id })],
    };

    private static List<(double T, MonitorEvent Event)> Events(Site plan, ReadingLog log)
    {
        var events = new List<(double, MonitorEvent)>();
        LogReplay.Run(plan, log, new MonitorSettings(), (t, told) => events.Add((t, told)));
        return events;
    }
}
