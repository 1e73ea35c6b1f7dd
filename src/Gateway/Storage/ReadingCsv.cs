using FieldKit.Gateway.Observations;
using FieldKit.Shared.Output;

namespace FieldKit.Gateway.Storage;

/// <summary>Readings and summaries as CSV, with a header. <c>replay</c> reads the first kind as it is.</summary>
internal static class ReadingCsv
{
    public static void Write(TextWriter writer, IEnumerable<StoredReading> readings)
    {
        var csv = new CsvOutput(writer);
        csv.Row(
            "time", "position", "node", "temperature", "occupied", "battery", "rssi", "boot", "seq",
            "implausible", "history", "test");
        foreach (var row in readings)
        {
            csv.Row(
                row.Time, row.Position, row.Node, row.Temperature, row.Occupied, row.Battery, row.Rssi, row.Boot, row.Seq,
                row.Marks.HasFlag(ReadingMarks.Implausible),
                row.Marks.HasFlag(ReadingMarks.History),
                row.Marks.HasFlag(ReadingMarks.Test));
        }
    }

    public static void Write(TextWriter writer, IEnumerable<ReadingSummary> summaries)
    {
        var csv = new CsvOutput(writer);
        csv.Row("time", "position", "node", "temperature", "min", "max", "occupied", "battery", "count");
        foreach (var row in summaries)
        {
            csv.Row(row.Time, row.Position, row.Node, row.Temperature, row.Min, row.Max, row.Occupied, row.Battery, row.Count);
        }
    }
}
