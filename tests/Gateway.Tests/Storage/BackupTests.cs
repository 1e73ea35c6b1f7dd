using System.IO.Compression;
using FieldKit.Gateway.Storage;
using FieldKit.Testing;
using Microsoft.Extensions.Time.Testing;
using static FieldKit.Gateway.Tests.Storage.StoreSamples;

namespace FieldKit.Gateway.Tests.Storage;

public sealed class BackupTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    private string Data => _scratch.PathOf("data");

    private string Zip => _scratch.PathOf("backup.zip");

    private string Restored => _scratch.PathOf("restored");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task ABackupHoldsEverythingAndOnlyItsOwnerCanReadIt()
    {
        await MakeBackupAsync();

        Assert.Equal(0, (await Commands.RunAsync("restore", Zip, "--data", Restored)).Status);

        await using var store = OpenFolder(Restored);
        Assert.Equal(Samples(0, 20), await store.AllAsync());
        Assert.Equal(("the plan", "node"), (store.ReadPlan(), store.State("fitting", "hall-01")));
        Assert.Single(await store.ReadEventsAsync(0, 10));
        var key = Path.Combine(Restored, "tls/key.pem");
        Assert.Equal("secret", File.ReadAllText(key));
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(Zip) | File.GetUnixFileMode(key));
        }
    }

    [Fact]
    public async Task ABackupUnderLoadHasEveryAcknowledgedReadingOnce()
    {
        await using var store = OpenFolder(Data);
        using var stop = new CancellationTokenSource();
        var acknowledged = 0;
        var load = Task.Run(async () =>
        {
            for (var batch = 1; !stop.IsCancellationRequested; batch++)
            {
                store.AppendAll(Samples(acknowledged, 10));
                await (batch % 5 == 0 ? store.CheckpointAsync() : store.SyncAsync());
                acknowledged += 10;
            }
        });

        for (var round = 0; round < 6; round++)
        {
            var before = Volatile.Read(ref acknowledged);
            Assert.Equal(0, (await Commands.RunAsync("backup", "--data", Data, "-o", Zip)).Status);
            Assert.Equal(0, (await Commands.RunAsync("restore", Zip, "--data", Restored + round)).Status);

            await using var copy = OpenFolder(Restored + round);
            await copy.CheckpointAsync();
            var rows = await copy.AllAsync();
            Assert.Equal(Samples(0, before), rows.Take(before));
            Assert.Distinct(rows);
            Assert.Empty(copy.Health.Warnings);
        }

        await stop.CancelAsync();
        await load;
        Assert.True(acknowledged > 0);
    }

    [Fact]
    public async Task AFolderThatHoldsDataIsNotOverwritten()
    {
        await MakeBackupAsync();
        _scratch.Write("data/tls/key.pem", "newer");

        var (status, _, error) = await Commands.RunAsync("restore", Zip, "--data", Data);

        Assert.Equal((2, "newer"), (status, File.ReadAllText(_scratch.PathOf("data/tls/key.pem"))));
        Assert.Contains("not empty", error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task ADamagedBackupIsRefusedWholeOrRestoresTheSame()
    {
        await MakeBackupAsync();
        var whole = File.ReadAllBytes(Zip);
        var random = new Random(6);
        for (var trial = 0; trial < 60; trial++)
        {
            var bytes = whole[..(trial % 10 == 0 ? random.Next(1, whole.Length) : whole.Length)];
            bytes[random.Next(bytes.Length)] ^= (byte)random.Next(1, 256);
            File.WriteAllBytes(Zip, bytes);

            var (status, _, _) = await Commands.RunAsync("restore", Zip, "--data", Restored + trial);

            Assert.Equal(status == 0, Directory.Exists(Restored + trial));
            if (status == 0)
            {
                await using var copy = OpenFolder(Restored + trial);
                Assert.Equal(Samples(0, 20), await copy.AllAsync());
            }
        }
    }

    [Theory]
    [InlineData("""{"format": 1, "created": "2026-01-01T00:00:00Z", "files": {"../beside": ""}}""", "not a path inside")]
    [InlineData("""{"format": 1, "created": "2026-01-01T00:00:00Z", "files": {"format": ""}}""", "format is missing")]
    [InlineData("""{"format": 2, "created": "2026-01-01T00:00:00Z", "files": {}}""", "install a newer")]
    [InlineData("""{"format": 1}""", "not a whole backup")]
    public async Task AListOfFilesThatCannotBeRightIsRefused(string manifest, string cause)
    {
        using (var zip = ZipFile.Open(Zip, ZipArchiveMode.Create))
        {
            zip.CreateEntryFromFile(_scratch.Write("list", manifest), "backup.json");
        }

        var (status, _, error) = await Commands.RunAsync("restore", Zip, "--data", Restored);

        Assert.Equal((2, false), (status, Directory.Exists(Restored)));
        Assert.Contains(cause, error, StringComparison.Ordinal);
    }

    private static Store OpenFolder(string folder) => Store.Open(folder, new StoreSettings(), new FakeTimeProvider(Noon));

    private async Task MakeBackupAsync()
    {
        await using var store = OpenFolder(Data);
        store.AppendAll(Samples(0, 10));
        store.AppendEvent(Noon, "heat", "{}");
        await store.CheckpointAsync();
        store.AppendAll(Samples(10, 10));
        await store.SavePlan("the plan", "test", new StateChange("fitting", "hall-01", "node"));
        Directory.CreateDirectory(_scratch.PathOf("data/tls"));
        _scratch.Write("data/tls/key.pem", "secret");

        Assert.Equal(0, (await Commands.RunAsync("backup", "--data", Data, "-o", Zip)).Status);
    }
}
