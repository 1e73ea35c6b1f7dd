using System.Globalization;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage;
using Microsoft.Extensions.Time.Testing;
using Xunit.Sdk;
using static FieldKit.Gateway.Tests.Storage.StoreSamples;

namespace FieldKit.Gateway.Tests.Storage;

/// <summary>Cuts the power before every change to the disk in a run with checkpoints, new days and retention.</summary>
public sealed class PowerCutTests
{
    private const int Rounds = 4;
    private const int ReadingsInRound = 24;

    private static readonly StoreSettings Settings = new() { KeepDays = 1 };

    private readonly List<StoredReading> _sent = [];
    private readonly List<Cut> _cuts = [];
    private int _acknowledged, _fittings;

    [Fact]
    public async Task NothingAcknowledgedIsLostOrDoubledWhereverThePowerIsCut()
    {
        var random = new Random(1);
        await RunAsync(disk => disk.AfterPowerCut(random));

        Assert.True(_cuts.Count > 300, $"Only {_cuts.Count} changes were made.");
        foreach (var cut in _cuts)
        {
            await CheckAsync(cut);
        }
    }

    [Fact]
    public async Task APowerCutWhileRecoveringFromAKillLosesNothingEither()
    {
        var random = new Random(2);
        await RunAsync(disk => disk.AfterKill());

        foreach (var killed in _cuts.Where((_, index) => index % 19 == 0))
        {
            var during = new List<SimulatedDisk>();
            killed.Disk.BeforeChange = () => during.Add(killed.Disk.AfterPowerCut(random));
            await Open(killed.Disk, Settings).DisposeAsync();
            await CheckAsync(killed with { Disk = during[random.Next(during.Count)] });
            await CheckAsync(killed with { Disk = killed.Disk.AfterPowerCut(random) });
        }
    }

    [Fact]
    public async Task TheseChecksFailOnADiskThatDoesNotSync()
    {
        var random = new Random(3);
        await RunAsync(disk => disk.AfterPowerCut(random), syncs: false);

        await Assert.ThrowsAnyAsync<XunitException>(async () =>
        {
            foreach (var cut in _cuts)
            {
                await CheckAsync(cut);
            }
        });
    }

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);

    private async Task RunAsync(Func<SimulatedDisk, SimulatedDisk> stop, bool syncs = true)
    {
        var disk = new SimulatedDisk { Lies = !syncs };
        var clock = new FakeTimeProvider(Noon);
        disk.BeforeChange = () => _cuts.Add(new Cut(stop(disk), _acknowledged, _fittings));
        await using var store = Open(disk, Settings, clock);
        for (var round = 0; round < Rounds; round++)
        {
            for (var batch = 0; batch < 2; batch++)
            {
                // Each batch reaches over midnight, so a checkpoint changes two days' files.
                for (var index = 0; index < ReadingsInRound / 2; index++)
                {
                    _sent.Add(Sample(_sent.Count, Noon.AddDays(round).AddHours(6 + index), $"hall-0{index % 3}"));
                    _ = store.Append(_sent[^1]);
                }

                store.AppendEvent(Noon.AddDays(20 * round), "fitting", Text(_fittings));
                await store.Save(
                    new StateChange("fitting", Text(_fittings), "node"), new StateChange("count", "", Text(_fittings + 1)));
                (_acknowledged, _fittings) = (_sent.Count, _fittings + 1);
            }

            clock.SetUtcNow(Noon.AddDays(round));
            await store.CheckpointAsync();
        }

        Assert.NotEmpty(disk.List("hourly"));
    }

    private async Task CheckAsync(Cut cut)
    {
        await using var store = Open(cut.Disk);

        // Counted through the summaries, which take in both the days that are whole and those that were dropped.
        var recovered = await CountAsync(store);
        Assert.InRange(recovered, cut.Acknowledged, cut.Acknowledged + (ReadingsInRound / 2));
        Assert.Subset(_sent.Take((int)recovered).ToHashSet(), (await store.AllAsync()).ToHashSet());

        var fittings = store.State("fitting").Count;
        Assert.InRange(fittings, cut.Fittings, cut.Fittings + 1);
        Assert.Equal(fittings == 0 ? null : Text(fittings), store.State("count", ""));

        // The nodes send again what they think was not acknowledged, and a little more.
        store.AppendAll(_sent.Skip(cut.Acknowledged - 3));
        await store.CheckpointAsync();
        Assert.Equal(_sent.Count, await CountAsync(store));
        var events = (await store.ReadEventsAsync(0, 100)).Select(entry => entry.Json).ToList();
        Assert.Equal(Enumerable.Range(0, Math.Max(events.Count, fittings)).Select(Text), events);
        Assert.True(store.Health.Works);
        Assert.Empty(store.Health.Warnings);
    }

    private static async Task<long> CountAsync(Store store)
    {
        var query = new ReadingQuery { From = Noon, To = Noon.AddDays(Rounds + 1) };
        return (await store.SummariseAsync(query, TimeSpan.FromHours(1))).Rows.Sum(row => row.Count);
    }

    private sealed record Cut(SimulatedDisk Disk, int Acknowledged, int Fittings);
}
