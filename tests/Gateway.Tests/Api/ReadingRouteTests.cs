using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Tests.Hosting;
using FieldKit.Testing;

namespace FieldKit.Gateway.Tests.Api;

public sealed class ReadingRouteTests
{
    private static readonly DateTimeOffset Start = DateTimeOffset.FromUnixTimeSeconds(
        DateTimeOffset.UtcNow.ToUnixTimeSeconds() / 3600 * 3600 - 36_000);

    [Fact]
    public async Task NextLeadsThroughReadingsThatShareATime()
    {
        await using var gateway = await WithReadingsAsync(25, secondsApart: 0);
        List<long> seen = [];

        for (var url = "readings?position=%3Dden&limit=4"; url is not null;)
        {
            var page = await gateway.Http.GetJsonAsync(url);
            seen.AddRange(page.List("readings").Select(row => row.GetProperty("seq").GetInt64()));
            url = page.Text("next");
        }

        Assert.Equal(Enumerable.Range(0, 25).Select(seq => (long)seq), seen);
    }

    [Fact]
    public async Task TimesMayHaveAnOffsetOrBeSeconds()
    {
        await using var gateway = await WithReadingsAsync(10, secondsApart: 60);
        var from = Start.AddMinutes(2).ToOffset(TimeSpan.FromHours(2));

        var page = await gateway.Http.GetJsonAsync(
            $"readings?from={from:yyyy-MM-ddTHH:mm:sszzz}&to={Start.AddMinutes(5).ToUnixTimeSeconds()}");

        Assert.Equal([22, 23, 24], page.List("readings").Select(row => row.GetProperty("temperature").GetDouble()));
    }

    [Fact]
    public async Task AStepGivesMeanLeastAndGreatest()
    {
        await using var gateway = await WithReadingsAsync(10, secondsApart: 60);

        var rows = (await gateway.Http.GetJsonAsync("readings?position=%3Dden&step=300")).List("readings");

        Assert.Equal(2, rows.Count);
        Assert.Equal(
            [27, 25, 29, 5],
            ((string[])["temperature", "min", "max", "count"]).Select(field => rows[1].GetProperty(field).GetDouble()));
    }

    [Fact]
    public async Task CsvHoldsEveryPageUnderOneHeaderAndNoFormula()
    {
        await using var gateway = await WithReadingsAsync(10_005, secondsApart: 1);
        gateway.Http.DefaultRequestHeaders.Add("Accept", "text/csv");

        using var response = await gateway.Http.GetAsync("readings");

        Assert.Equal("text/csv", response.Content.Headers.ContentType?.MediaType);
        var lines = (await response.Content.ReadAsStringAsync()).TrimEnd().Split('\n');
        Assert.Equal(10_006, lines.Length);
        Assert.Single(lines, line => line.Contains("temperature"));
        Assert.DoesNotContain(",=", lines[1]);
        using var limited = await gateway.Http.GetAsync("readings?limit=2");
        Assert.Contains("rel=\"next\"", limited.Headers.GetValues("Link").Single());
    }

    [Fact]
    public async Task AnImplausibleReadingIsKeptWithAFlag()
    {
        await using var gateway = await TestGateway.StartAsync();

        await gateway.SendAsync(
            new Reading("hall-01") { Temperature = -127 }, new Reading("hall-01") { Temperature = double.NaN });

        var page = await gateway.Http.UntilAsync("readings?position=hall-01", answer => answer.List("readings").Count == 2);
        Assert.All(page.List("readings"), row => Assert.True(row.GetProperty("implausible").GetBoolean()));
        Assert.Equal(["-127", "null"], page.List("readings").Select(row => row.GetProperty("temperature").GetRawText()));
    }

    private static async Task<TestGateway> WithReadingsAsync(int count, int secondsApart)
    {
        var gateway = await TestGateway.StartAsync();
        await Task.WhenAll(Enumerable.Range(0, count).Select(seq => gateway.Parts.Store.Append(
            new StoredReading(
                "node", "=den", Start.AddSeconds(seq * secondsApart))
            { Temperature = 20 + seq % 30, Boot = 1, Seq = seq })));
        return gateway;
    }
}
