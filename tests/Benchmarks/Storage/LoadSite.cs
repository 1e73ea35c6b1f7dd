using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using FieldKit.Testing;

namespace FieldKit.Benchmarks.Storage;

/// <summary>A building of small rooms with four mains sensors each, and a folder for its gateway.</summary>
internal sealed class LoadSite : IDisposable
{
    private const int InRoom = 4, RoomsInRow = 50;

    private readonly ScratchFolder _scratch = new();
    private readonly string _plan;

    public LoadSite(int nodes)
    {
        static (int X, int Y) Corner(int room) => (5 * (room % RoomsInRow), 5 * (room / RoomsInRow));
        var rooms = from room in Enumerable.Range(0, nodes / InRoom)
                    let at = Corner(room)
                    select new { id = $"room-{room}", box = new[] { at.X, at.Y, at.X + 4, at.Y + 4 }, z = (int[])[0, 3] };
        var positions = from node in Enumerable.Range(0, nodes)
                        let at = Corner(node / InRoom)
                        select new { id = Id(node), at = new[] { at.X + 1 + (2 * (node % 2)), at.Y + 1 + (node & 2), 3 } };
        var sensors = new[] { new { id = "heat", range = 5.3 } };
        _plan = _scratch.Write(
            "plan.json", JsonSerializer.Serialize(new { name = "load", coverage = new { k = 2 }, sensors, rooms, positions }));
    }

    public string Data => _scratch.PathOf("data");

    public static string Id(int node) => $"sensor-{node:D5}";

    public static string Topic(int node) => $"fieldkit/load/node/{Id(node)}/reading";

    /// <summary>What the process has made the kernel write to a disk, in whole pages.</summary>
    public static long BytesWrittenBy(Process process) => long.Parse(
        File.ReadLines($"/proc/{process.Id}/io")
            .First(line => line.StartsWith("write_bytes:", StringComparison.Ordinal)).Split(' ')[1],
        CultureInfo.InvariantCulture);

    public Task<GatewayProcess> StartAsync() => GatewayProcess.StartAsync(Data, "--plan", _plan, "--no-auth");

    public void Dispose() => _scratch.Dispose();
}
