using FieldKit.Gateway.Observations;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Replay;

/// <summary>One reading of a log. A temperature of NaN means that the probe gave none.</summary>
internal readonly record struct LogRow(
    double Seconds, string Node, double? Temperature, double? Battery = null, bool? Occupied = null)
{
    public Reading ToReading() => new(Node) { Temperature = Temperature, Battery = Battery, Occupied = Occupied };
}

/// <summary>A user's log: a row for each reading, or a row for each time with a column for each node.</summary>
/// <param name="Rows">In the order of time.</param>
/// <param name="IsDated">Its times are dates, as seconds since 1970, and not plain seconds.</param>
internal sealed record ReadingLog(IReadOnlyList<LogRow> Rows, bool IsDated)
{
    public const int MostRows = 10_000_000;

    /// <summary>Seconds that are further from 0 are no time between the years 1653 and 2286.</summary>
    private const double MostSeconds = 1e10;
    private const double LongestSeconds = 20 * 366 * 86_400.0;

    private static readonly Column Time = Column.Time("time", "t", "timestamp", "seconds", "datetime", "date time");
    private static readonly Column Node = Column.Text("node", "node id", "position", "sensor", "device", "id").Optional();
    private static readonly Column Temperature = Column.Temperature("temperature", "temp").Optional();
    private static readonly Column Battery = Column.Number("battery").Optional();
    private static readonly Column Occupied = Column.Text("occupied", "occupancy", "presence").Optional();

    public static ReadingLog Read(string path, Site plan, TableFormat? format = null)
    {
        var table = Table.Read(path, [Time, Node, Temperature, Battery, Occupied, Table.Day], format);
        var names = new NodeNames(plan);
        var columns = table.Has(Node)
            ? []
            : table.TakeOtherColumns(ColumnKind.Temperature).Where(other => names.Find(other.Name) is not null).ToList();
        if (table.Has(Node) ? !table.Has(Temperature) : columns.Count == 0)
        {
            throw new InputException(path, table.Header.Row.Line,
                "a log needs the columns time, node and temperature, or time and a column named for each of the plan's nodes");
        }

        var (rows, isDated) = (new List<LogRow>(), (bool?)null);
        foreach (var row in table.Rows.SkipWhile(IsUnitsRow))
        {
            var seconds = SecondsOf(row, ref isDated);
            if (table.Has(Node))
            {
                var name = row.Text(Node) ?? throw row.Lacks(Node);
                var node = names.Find(name) ?? string.Intern(name);
                rows.Add(new LogRow(seconds, node, TemperatureOf(row, Temperature), row.Number(Battery), row.Flag(Occupied)));
            }

            var cells = columns.Select(column => new LogRow(seconds, names.Find(column.Name)!, TemperatureOf(row, column)));
            rows.AddRange(cells.Where(cell => cell.Temperature is not null));
            if (rows.Count > MostRows)
            {
                throw row.Error($"the log has more than {MostRows} readings; split it");
            }
        }

        List<LogRow> ordered = [.. rows.OrderBy(row => row.Seconds)];
        return ordered switch
        {
            [] => throw new InputException(path, "the log has no readings"),
            [var first, .., var last] when last.Seconds - first.Seconds > LongestSeconds =>
                throw new InputException(path, "the log spans more than 20 years; its times must be seconds or dates"),
            _ => new ReadingLog(ordered, isDated == true),
        };
    }

    private static bool IsUnitsRow(TableRow row) =>
        row.Text(Node) is null && row.Text(Time) is null or "-" or "s" or "sec" or "seconds" or "UTC";

    private static double SecondsOf(TableRow row, ref bool? isDated)
    {
        var seconds = row.Seconds(Time) ?? throw row.Lacks(Time);
        var text = row.Text(Time)!;
        var hasDay = TimeText.ClockSeconds(text) is null || row.Text(Table.Day) is not null;
        var dated = hasDay && !NumberText.Of(Quantity.Split(text).Number).IsNumber;
        if (dated != (isDated ??= dated))
        {
            throw row.Error("the log mixes dates with plain seconds");
        }

        return Math.Abs(seconds) < MostSeconds
            ? seconds
            : throw row.Error($"time {text} is too large for seconds; if it is milliseconds, divide by 1000");
    }

    /// <summary>An empty cell says nothing; <c>nan</c> and its like say that the probe had no value.</summary>
    private static double? TemperatureOf(TableRow row, Column column) =>
        row.Number(column) ?? (row.Text(column) is null ? null : double.NaN);
}
