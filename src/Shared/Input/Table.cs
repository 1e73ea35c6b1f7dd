namespace FieldKit.Shared.Input;

/// <summary>A CSV file or workbook as people save it. The header is the first row that names every required column.</summary>
internal sealed class Table
{
    public const int MostMegabytes = 512;

    /// <summary>Titles, notes and units may stand above the header.</summary>
    private const int MostRowsBeforeHeader = 50;

    private readonly Sheet sheet;
    private readonly int lastHeaderLine;
    private readonly Lazy<DecimalMark?> decimalMark;
    private readonly Lazy<DateOrder?> dateOrder;
    private readonly Lazy<bool> hasUnitColumn;
    private readonly Lazy<int?> lineAfterMidnight;

    private Table(string source, TableFormat format, Sheet sheet, TableHeader header, List<SheetRow> firstRows)
    {
        (Source, Format, this.sheet, Header) = (source, format, sheet, header);
        var at = firstRows.IndexOf(header.Row);
        var unitsBelow = at + 1 < firstRows.Count && header.TakeUnits(firstRows[at + 1]);
        lastHeaderLine = firstRows[unitsBelow ? at + 1 : at].Line;
        if (at > 0)
        {
            header.TakeUnits(firstRows[at - 1]);
        }

        decimalMark = new(() => format.Decimal ?? FindDecimalMark());
        dateOrder = new(() => format.DateOrder ?? FindDateOrder());
        hasUnitColumn = new(() => Has(Unit) && Rows.All(row => row.Text(Unit) is not { } unit || Quantity.IsUnit(unit)));
        lineAfterMidnight = new(FindLineAfterMidnight);
    }

    /// <summary>Gives the day to a column that holds only times of day.</summary>
    public static Column Day { get; } = Column.Text("date", "day").Optional();

    /// <summary>Gives the unit of each row's lengths or temperatures.</summary>
    public static Column Unit { get; } = Column.Text("unit", "units", "unit of measurement").Optional();

    public string Source { get; }

    public TableFormat Format { get; }

    public TableHeader Header { get; }

    /// <summary>Null when the table's numbers leave it open.</summary>
    public DecimalMark? DecimalMark => decimalMark.Value;

    /// <summary>Null when the table's dates leave it open.</summary>
    public DateOrder? DateOrder => dateOrder.Value;

    /// <summary>A column of that name may also list flats or departments, so it must hold nothing but units.</summary>
    public bool HasUnitColumn => hasUnitColumn.Value;

    /// <summary>Where times of day first fall back by over half a day, if they do.</summary>
    public int? LineAfterMidnight => lineAfterMidnight.Value;

    /// <summary>The rows below the header, read anew at each enumeration. Repeats of the header are left out.</summary>
    public IEnumerable<TableRow> Rows => DataRows.Select(row => new TableRow(this, Checked(row)));

    private IEnumerable<SheetRow> DataRows =>
        sheet.Rows.Where(
            row => row.Line > lastHeaderLine && !row.Cells.AsSpan().SequenceEqual(Header.Row.Cells) && !IsRemark(row));

    public static Table Read(string path, IReadOnlyList<Column> columns, TableFormat? format = null) =>
        Parse(InputFile.Read(path, MostMegabytes), path, columns, format);

    public static Table Parse(byte[] bytes, string source, IReadOnlyList<Column> columns, TableFormat? format = null) =>
        Find(bytes, source, columns, format ?? new TableFormat(), out var nearest) ?? throw NoHeader(source, columns, nearest);

    /// <summary>Null, with the row that came nearest, if no header names every required column.</summary>
    public static Table? Find(
        byte[] bytes, string source, IReadOnlyList<Column> columns, TableFormat format, out TableHeader? nearest)
    {
        Column[] wanted = columns.Any(column => column.Kind == ColumnKind.Time) ? [.. columns, Unit, Day] : [.. columns, Unit];
        nearest = null;
        InputException? unreadable = null;
        foreach (var sheet in Sheet.AllOf(bytes, source, format))
        {
            List<SheetRow> rows = [];
            try
            {
                rows.AddRange(sheet.Rows.Take(MostRowsBeforeHeader));
            }
            catch (InputException refusal)
            {
                // Perhaps only at this delimiter; if it is the right one, reading the rows reports it again.
                unreadable ??= refusal;
            }

            foreach (var header in rows.Select(row => new TableHeader(row, wanted)))
            {
                // A title such as "Time, node and temperature" must not pass for a header cut at its spaces.
                var plausible = sheet.Delimiter != ' ' || rows[^1].Cells.Length == header.Row.Cells.Length;
                if (plausible && header is { Missing: [], Found: > 0 })
                {
                    return header.Doubts is [var doubt, ..]
                        ? throw new InputException(source, header.Row.Line, doubt)
                        : new Table(source, format, sheet, header, rows);
                }

                nearest = plausible && header.Found > (nearest?.Found ?? 0) ? header : nearest;
            }
        }

        return nearest is null && unreadable is not null ? throw unreadable : null;
    }

    public bool Has(Column column) => Header.IndexOf(column) >= 0;

    /// <summary>
    /// Takes the columns that were not asked for by name, as in a log with one for each node. Call it before reading rows.
    /// </summary>
    public IReadOnlyList<Column> TakeOtherColumns(ColumnKind kind)
    {
        var taken = Header.Columns.Select(Header.IndexOf).ToHashSet();
        List<Column> others = [];
        var free = Header.Row.Cells.Index().Where(cell => !taken.Contains(cell.Index) && cell.Item.Length > 0);
        foreach (var (index, title) in free)
        {
            others.Add(new Column(kind, [title], required: false));
            Header.Add(others[^1], index);
        }

        return others;
    }

    private static InputException NoHeader(string source, IReadOnlyList<Column> columns, TableHeader? nearest)
    {
        var needed = string.Join(", ", columns.Where(column => column.IsRequired).Select(column => column.Name));
        if (nearest is null)
        {
            return new InputException(source, $"no header row was found; start the table with the column names {needed}");
        }

        var missing = string.Join(" or ", nearest.Missing.Select(column => $"'{column.Name}'"));
        return new InputException(source, nearest.Row.Line, $"the header has no column {missing}; the table needs {needed}");
    }

    /// <summary>A comment, or a rule of dashes.</summary>
    private bool IsRemark(SheetRow row) =>
        (Header.Row.Cells.Length > 1 && row.Cells is [['#', ..]])
        || Array.TrueForAll(row.Cells, cell => !cell.AsSpan().ContainsAnyExcept('-', '='));

    // An unquoted decimal comma in a comma-separated file shifts every later cell.
    private SheetRow Checked(SheetRow row)
    {
        var (used, named) = (Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1, Header.Row.Cells.Length);
        return used <= named || sheet.Delimiter is null
            ? row
            : throw new InputException(Source, row.Line,
                $"the row has {used} cells and the header {named}; put quotes around a cell that holds the separator");
    }

    private DecimalMark? FindDecimalMark()
    {
        var columns = Header.Columns.Where(column => column.Kind != ColumnKind.Text).Select(Header.IndexOf).ToArray();
        var (evidence, hasCommas) = (new HashSet<DecimalMark>(), false);
        foreach (var row in DataRows)
        {
            foreach (var cell in columns.Where(index => index < row.Cells.Length).Select(index => row.Cells[index]))
            {
                var number = NumberText.Of(Quantity.Split(cell).Number);
                hasCommas |= number.IsNumber && cell.Contains(',');
                if (number.Evidence is { } mark)
                {
                    evidence.Add(mark);
                }
            }
        }

        // A workbook's own numbers are given with a point whatever its author's habit, so they prove nothing about its text.
        if (sheet.Delimiter is null && hasCommas)
        {
            return null;
        }

        // Semicolons are the sign of a country where 1.250 is over a thousand.
        return evidence.Count == 1 ? evidence.First() : hasCommas || sheet.Delimiter == ';' ? null : Input.DecimalMark.Point;
    }

    private int? FindLineAfterMidnight()
    {
        var column = Header.Columns.First(column => column.Kind == ColumnKind.Time);
        double? last = null;
        foreach (var row in Rows)
        {
            var clock = TimeText.ClockSeconds(row.Text(column) ?? "");
            if (last - clock > TimeSpan.SecondsPerDay / 2)
            {
                return row.Line;
            }

            last = clock ?? last;
        }

        return null;
    }

    private DateOrder? FindDateOrder()
    {
        var columns = Header.Columns.Where(column => column.Kind == ColumnKind.Time || column == Day)
            .Select(Header.IndexOf).ToArray();
        var evidence = DataRows.SelectMany(
            row => columns.Where(index => index < row.Cells.Length).Select(index => row.Cells[index]))
            .Select(cell => TimeText.Of(cell).Evidence)
            .OfType<DateOrder>()
            .ToHashSet();
        return evidence.Count == 1 ? evidence.First() : null;
    }
}
