using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage;
using FieldKit.Gateway.Storage.Disks;
using Microsoft.Extensions.Time.Testing;

namespace FieldKit.Gateway.Tests.Storage;

internal static class StoreSamples
{
    public static readonly DateTimeOffset Noon = new(2026, 3, 14, 12, 0, 0, TimeSpan.Zero);

    /// <summary>Generous, since it only bounds a test that is failing.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static Store Open(IDisk disk, StoreSettings? settings = null, TimeProvider? clock = null) =>
        Store.Open(disk, "data", settings ?? new StoreSettings(), clock ?? new FakeTimeProvider(Noon));

    public static StoredReading Sample(long seq, DateTimeOffset? time = null, string position = "hall-01") =>
        new($"node of {position}", position, time ?? Noon.AddSeconds(seq))
        {
            Temperature = (2000 + (seq % 500)) / 100.0,
            Battery = 87,
            Rssi = -61,
            Boot = 1,
            Seq = seq,
        };

    public static async Task<List<StoredReading>> AllAsync(this Store store, ReadingQuery? query = null)
    {
        var rows = new List<StoredReading>();
        for (var next = query ?? new ReadingQuery { Limit = ReadingQuery.MostRows }; next is not null;)
        {
            var page = await store.ReadAsync(next);
            rows.AddRange(page.Rows);
            next = page.Next;
        }

        return rows;
    }

    public static void AppendAll(this Store store, IEnumerable<StoredReading> readings)
    {
        foreach (var reading in readings)
        {
            _ = store.Append(reading);
        }
    }

    public static List<StoredReading> Samples(int first, int count) =>
        [.. Enumerable.Range(first, count).Select(seq => Sample(seq))];

    /// <summary>Lets virtual time run until the store's own threads have got there.</summary>
    public static async Task AdvanceUntilAsync(this FakeTimeProvider clock, Func<bool> condition)
    {
        using var deadline = new CancellationTokenSource(Patience);
        while (!condition())
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            await Task.Delay(1, deadline.Token);
        }
    }
}
