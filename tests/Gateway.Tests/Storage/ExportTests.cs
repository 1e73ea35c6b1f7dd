using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage;
using FieldKit.Gateway.Storage.Exports;
using FieldKit.Testing;
using Microsoft.Extensions.Time.Testing;
using static FieldKit.Gateway.Tests.Storage.StoreSamples;

namespace FieldKit.Gateway.Tests.Storage;

public sealed class ExportTests : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private Store _store = null!;

    private string Data => _scratch.PathOf("data");

    public async Task InitializeAsync()
    {
        _store = Store.Open(Data, new StoreSettings(), new FakeTimeProvider(Noon));
        var broken = new StoredReading("=1+1", null, Noon.AddDays(-1)) { Temperature = -127, Marks = ReadingMarks.Implausible };
        _store.AppendAll([Sample(1), broken]);
        await _store.CheckpointAsync();
        _ = _store.Append(Sample(3) with { Occupied = true });
        await _store.SyncAsync();
    }

    public async Task DisposeAsync() => await _store.DisposeAsync();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task ItGivesTheArchiveAndTheJournalOfARunningGateway()
    {
        var (status, _, error) = await Commands.RunAsync("export", "--data", Data, "-o", _scratch.PathOf("out.csv"));

        Assert.Equal((0, "Exported 3 rows."), (status, error.Trim()));
        Assert.Equal(
            [
                "time,position,node,temperature,occupied,battery,rssi,boot,seq,implausible,history,test",
                "2026-03-13T12:00:00Z,,'=1+1,-127,,,,,,true,false,false",
                "2026-03-14T12:00:01Z,hall-01,node of hall-01,20.01,,87,-61,1,1,false,false,false",
                "2026-03-14T12:00:03Z,hall-01,node of hall-01,20.03,true,87,-61,1,3,false,false,false",
            ],
            File.ReadAllLines(_scratch.PathOf("out.csv")));
    }

    [Fact]
    public async Task ItSelectsAndSummarises()
    {
        var (_, output, _) = await Commands.RunAsync(
            "export", "--data", Data, "--position", "hall-01", "--from", "2026-03-14", "--step", "3600");

        Assert.Equal(
            "time,position,node,temperature,min,max,occupied,battery,count\n"
                + "2026-03-14T12:00:00Z,hall-01,,20.02,20.01,20.03,true,87,2\n",
            output);
    }

    [Fact]
    public async Task ACheckpointDuringAnExportDoublesNothing()
    {
        var reader = new FolderReader(DataFolder.Find(Data));

        await _store.CheckpointAsync();

        Assert.Equal(3, reader.Readings(new ReadingQuery(), CancellationToken.None).Count());
    }

    [Fact]
    public async Task ADamagedFileIsNamedAndLeftWhereItIs()
    {
        var path = _scratch.Write("data/readings/2026-03-13.db", new string('\0', 30_000));

        var (status, output, error) = await Commands.RunAsync("export", "--data", Data);

        Assert.Equal((1, 3), (status, output.Count(letter => letter == '\n')));
        Assert.Contains("readings/2026-03-13.db is damaged", error, StringComparison.Ordinal);
        Assert.True(File.Exists(path));
    }

    [Theory]
    [InlineData("--from", "03/04/2026", "day or the month first")]
    [InlineData("--to", "soon", "not a date")]
    [InlineData("--step", "0", "give seconds")]
    [InlineData("-o", "data/state.db", "inside the data folder")]
    public async Task BadOptionsAreRefused(string option, string value, string cause)
    {
        var (status, output, error) = await Commands.RunAsync(
            "export", "--data", Data, option, option == "-o" ? _scratch.PathOf(value) : value);

        Assert.Equal((2, ""), (status, output));
        Assert.Contains(cause, error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task AFolderWithoutDataIsRefused() =>
        Assert.Contains(
            "not a gateway's data folder",
            (await Commands.RunAsync("export", "--data", _scratch.Root)).Error,
            StringComparison.Ordinal);
}
