using System.Text;
using System.Text.Json;
using FieldKit.Gateway.Api;
using Microsoft.AspNetCore.Http;

namespace FieldKit.Gateway.Tests.Api;

public sealed class ReadingJsonTests
{
    [Fact]
    public async Task ItWritesWhatTheSerialiserWould()
    {
        var full = new ReadingRow(
            DateTimeOffset.FromUnixTimeMilliseconds(1_773_489_600_050), "<b>\"Küche\"", "z2m:a/b", -21.57, false, 87)
        {
            Rssi = -61,
            Boot = 0,
            Seq = long.MaxValue,
            Implausible = true,
            Test = true,
            Count = 360,
            Min = -3.4e38,
            Max = 0.01,
        };
        var list = new ReadingList(
            [new(DateTimeOffset.UnixEpoch, null, null, null, null, null), .. Enumerable.Repeat(full, 1_000)], "/next?a&b");
        using var body = new MemoryStream();
        var response = new DefaultHttpContext { Response = { Body = body } }.Response;

        await ReadingJson.WriteAsync(response, list);
        await response.CompleteAsync();

        Assert.Equal(JsonSerializer.Serialize(list, ApiJson.Options), Encoding.UTF8.GetString(body.ToArray()));
    }
}
