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
        if ((ownUnit ?? table.Header.UnitOf(column) ?? UnitOfRow(column.Kind)) is not { } unit)
        {
            return column.Kind == ColumnKind.Length ? BareLength(column, value) : value;
        }

        return Quantity.Convert(value, unit, column.Kind)
            ?? throw Error($"{Spelling.Quote(unit)} is not a known unit of {column.Name}");
    }

    /// <summary>What the table's column of units says for this kind of number.</summary>
    public string? UnitOfRow(ColumnKind kind) =>
        kind is ColumnKind.Length or ColumnKind.Temperature && table.HasUnitColumn && Text(Table.Unit) is { } unit
            && Quantity.Convert(0, unit, kind) is not null
            ? unit
            : null;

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

        return (TimeText.ClockSeconds(cell), Value(Table.Day)) switch
        {
            (null, _) => SecondsOfDate(cell, column.Name),
            ({ } clock, { } day) => clock + SecondsOfDate(day, "date"),
            _ when table.Has(Table.Day) => throw Lacks(Table.Day),
            _ when table.LineAfterMidnight is { } line => throw new InputException(table.Source, line,
                "the time of day goes back here, so this could be the next day or the same; add a column 'date'"),
            var (clock, _) => clock,
        };
    }

    public InputException Error(string cause) => new(table.Source, Line, cause);

    public InputException Lacks(Column column) =>
        Error(Cell(column) is { } cell
            ? $"{column.Name} {Spelling.Quote(cell)} is not a value; fill it in"
            : $"{column.Name} is empty; fill it in");

    // Under "x (ft), y (ft), z" the z may be in feet or in the usual unit.
    private double BareLength(Column column, double value)
    {
        var usual = table.Format.Unit;
        return value != 0 && table.Header.LengthUnits.FirstOrDefault(unit => unit != usual) is { } named
            ? throw new InputException(table.Source, table.Header.Row.Line,
                $"{column.Name} could be in {usual.InWords}, or in {named.InWords} like another column; "
                + $"name its unit in the header, as in '{column.Name} ({named.Name})'")
            : usual.ToMetres(value);
    }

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
