using System.Diagnostics;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Replay;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Benchmarks.Monitoring;

/// <summary>The monitor alone, fed 40,000 readings for each virtual second in batches of 100.</summary>
internal sealed class MonitorBenchmark : IBenchmark
{
    private const int Rate = 40_000;
    private const int Batch = 100;
    private const int Seconds = 20;

    public string Name => "monitor";

    public Task RunAsync(Bench bench)
    {
        Measure(bench, "1,000 nodes, four to a room", Grid(40, 25, oneRoom: false));
        Measure(bench, "10,000 nodes, four to a room", Grid(100, 100, oneRoom: false));
        Measure(bench, "10,000 nodes in one hall", Grid(100, 100, oneRoom: true));
        return Task.CompletedTask;
    }

    private static void Measure(Bench bench, string name, Site plan)
    {
        var clock = new VirtualClock(DateTimeOffset.UnixEpoch);
        var monitor = new SiteMonitor(plan, new MonitorSettings(), clock);
        var random = new Random(1);
        var readings = Enumerable.Range(0, 7)
            .SelectMany(
                _ => plan.Positions.Select(position => new Reading(position.Id) { Temperature = 20 + random.NextDouble() }))
            .ToArray();
        var next = 0;
        void Feed(int seconds)
        {
            for (var batch = 0; batch < seconds * Rate / Batch; batch++)
            {
                clock.Advance((double)Batch / Rate);
                for (var sent = 0; sent < Batch; sent++)
                {
                    monitor.Observe(readings[next++ % readings.Length]);
                }

                monitor.Step();
            }
        }

        Feed(8);
        var before = Environment.CpuUsage.TotalTime;
        Feed(Seconds);
        var rate = Seconds * Rate / (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        var covered = monitor.Snapshot.State == CoverageState.Ok;
        bench.Row($"{name}: readings for each second of CPU", $"{rate:N0}", $"{Rate:N0}", covered && rate >= Rate);

        var wills = plan.Positions.Where((_, index) => index % 97 == 0).Take(11).Select(position =>
        {
            var watch = Stopwatch.StartNew();
            monitor.Observe(new NodeOffline(position.Id));
            monitor.Step();
            return watch.Elapsed.TotalMilliseconds;
        });
        bench.Row($"{name}: a will, to the snapshot (median)", $"{wills.Order().ElementAt(5):0.0} ms");
    }

    private static Site Grid(int across, int along, bool oneRoom)
    {
        var cells = Enumerable.Range(0, across * along).Select(index => (X: index % across, Y: index / across)).ToList();
        string RoomOf((int X, int Y) cell) => oneRoom ? "hall" : $"room-{cell.X / 2}-{cell.Y / 2}";
        Room Around(IGrouping<string, (int X, int Y)> room)
        {
            var (low, high) = (room.First(), room.Last());
            return new Room(room.Key, new Prism(Footprint.OfBox(5 * low.X, 5 * low.Y, 5 * (high.X + 1), 5 * (high.Y + 1)), 0, 3));
        }

        Position Centred((int X, int Y) cell) =>
            new($"n-{cell.X}-{cell.Y}", new Point3((5 * cell.X) + 2.5, (5 * cell.Y) + 2.5, 3)) { Room = RoomOf(cell) };

        return new Site
        {
            Sensors = [new SensorType("heat", 5.3)],
            Rooms = [.. cells.GroupBy(RoomOf).Select(Around)],
            Positions = [.. cells.Select(Centred)],
        };
    }
}
