using System.Text.Json;
using FieldKit.Gateway.Logging;
using FieldKit.Testing;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace FieldKit.Gateway.Tests.Logging;

public sealed partial class LogWriterTests
{
    private readonly FakeTimeProvider _clock = new();

    [Fact]
    public void AFloodIsCutAndCountedAndCrowdsOutNothingElse()
    {
        var lines = Write(LogFormat.Json, log =>
        {
            for (var number = 0; number < 1_000; number++)
            {
                LogMalformed(log, $"node-{number}");
            }

            LogAlarm(log);
            _clock.Advance(LogRate.Refill);
            LogMalformed(log, "last");
        });

        Assert.Equal(LogRate.Burst + 2, lines.Length);
        Assert.Equal("Alarm", JsonElement.Parse(lines[^2]).Text("message"));
        var last = JsonElement.Parse(lines[^1]);
        Assert.Equal(("last", 1_000 - LogRate.Burst), (last.Text("node_id"), last.GetProperty("left_out").GetInt32()));
    }

    [Fact]
    public void ANodeCannotForgeALineOrSteerTheTerminal()
    {
        var lines = Write(LogFormat.Text, log => LogMalformed(log, "a\nerror\u001b[2J"));

        Assert.Equal(["2000-01-01T00:00:00.000Z warning test: Malformed message from a error [2J"], lines);
    }

    [LoggerMessage(LogLevel.Warning, "Malformed message from {NodeId}")]
    private static partial void LogMalformed(ILogger log, string nodeId);

    [LoggerMessage(LogLevel.Warning, "Alarm")]
    private static partial void LogAlarm(ILogger log);

    private string[] Write(LogFormat format, Action<ILogger> write)
    {
        using var output = new StringWriter();
        using (var logs = new LogWriter(output, format, LogLevel.Information, _clock))
        {
            write(logs.CreateLogger("test"));
        }

        return output.ToString().TrimEnd().Split('\n');
    }
}
