namespace FieldKit.Shared.Input;

/// <summary>
/// One row of a <see cref="Table"/>. An empty cell or absent column gives null; a cell that cannot be read throws.
/// </summary>
internal readonly struct TableRow(Table table, SheetRow row)
{
    private static readonly HashSet<string> NoValue =
        new(["na", "n/a", "#n/a", "#na", "nan", "null", "none", "-", "--", "–", "—", "unknown", "unavailable"],
            StringComparer.OrdinalIgnoreCase);

    public int Line => row.Line;

    /// <summary>Whether it starts as the sums under a spreadsheet's columns do.</summary>
    public bool LooksLikeTotal => Array.Find(row.Cells, cell => cell.Length > 0)?.TrimEnd(':').ToLowerInvariant()
        is "total" or "totals" or "grand total" or "subtotal" or "sum" or "summe" or "gesamt";

    /// <summary>Without the guards that keep a spreadsheet from taking text for a formula or a number.</summary>
    public string? Text(Column column) => Cell(column) switch
    {
        ['\'', '=' or '+' or '-' or '@' or '\t' or '\r', ..] guarded => guarded[1..],
        ['=', '"', .. var kept, '"'] => kept,
        var cell => cell,
    };

    /// <summary>A length in metres, a temperature in °C, or a plain number.</summary>
    public double? Number(Column column)
    {
        if (Value(column) is not { } cell)
        {
            return null;
        }

        var (digits, ownUnit) = Quantity.Split(cell);
        var number = NumberText.Of(digits);
        var mark = number.IsAmbiguous ? table.DecimalMark : DecimalMark.Point;
        if (mark is null)
        {
            throw Error($"{column.Name} {Spelling.Quote(cell)} could be {number.WithPoint} or {number.WithComma}; "
                + $"settle it with {table.Format.Setting("decimal", "point")} or {table.Format.Setting("decimal", "comma")}");
        }

        var value = number.With(mark.Value) ?? throw Error($"{column.Name} {Spelling.Quote(cell)} is not a number");
        if ((ownUnit ?? table.Header.UnitOf(column)) is not { } unit)
        {
            return column.Kind == ColumnKind.Length ? table.Format.Unit.ToMetres(value) : value;
        }

        return Quantity.Convert(value, unit, column.Kind)
            ?? throw Error($"{Spelling.Quote(unit)} is not a known unit of {column.Name}");
    }

    public bool? Flag(Column column) => Value(column) is not { } cell
        ? null
        : FlagText.Of(cell) ?? throw Error($"{column.Name} {Spelling.Quote(cell)} is neither true nor false");

    /// <summary>
    /// A number of seconds as it stands, a time of day as seconds since midnight, or a date as seconds since 1970.
    /// </summary>
    public double? Seconds(Column column)
    {
        if (Value(column) is not { } cell)
        {
            return null;
        }

        if (NumberText.Of(Quantity.Split(cell).Number).IsNumber)
        {
            return Number(column);
        }

        return TimeText.ClockSeconds(cell) is { } clock
            ? clock + (Value(Table.Day) is { } day ? SecondsOfDate(day, "date") : 0)
            : SecondsOfDate(cell, column.Name);
    }

    public InputException Error(string cause) => new(table.Source, Line, cause);

    public InputException Lacks(Column column) =>
        Error(Cell(column) is { } cell
            ? $"{column.Name} {Spelling.Quote(cell)} is not a value; fill it in"
            : $"{column.Name} is empty; fill it in");

    private double SecondsOfDate(string cell, string name)
    {
        var time = TimeText.Of(cell);
        var order = (time.IsAmbiguous ? table.DateOrder : DateOrder.Dmy)
            ?? throw Error($"{name} {Spelling.Quote(cell)} could be {time.DayFirst:d MMMM} or {time.MonthFirst:d MMMM}; "
                + $"settle it with {table.Format.Setting("date-order", "dmy")} or {table.Format.Setting("date-order", "mdy")}");
        if (table.Format.DateOrder is { } stated && time.Evidence is { } shown && shown != stated)
        {
            throw Error($"{name} {Spelling.Quote(cell)} does not fit "
                + $"{table.Format.Setting("date-order", stated.ToString().ToLowerInvariant())}");
        }

        var moment = time.With(order)
            ?? throw Error($"{name} {Spelling.Quote(cell)} is neither seconds nor a date such as 2026-04-03 14:30:00");
        return (moment - DateTimeOffset.UnixEpoch).TotalSeconds;
    }

    private string? Value(Column column) => Text(column) is { } text && !NoValue.Contains(text) ? text : null;

    private string? Cell(Column column) =>
        table.Header.IndexOf(column) is var index and >= 0 && index < row.Cells.Length && row.Cells[index].Length > 0
            ? row.Cells[index]
            : null;
}
