using System.Text.RegularExpressions;

namespace FieldKit.Shared.Input;

/// <summary>A row taken as a table's header: which cell holds each wanted column, and in what unit.</summary>
internal sealed partial class TableHeader
{
    private static readonly char[] Decoration = [.. "()[]- "];

    private readonly Dictionary<Column, (int Index, string? Unit)> places = [];
    private readonly List<string> doubts = [];

    public TableHeader(SheetRow row, IReadOnlyList<Column> wanted)
    {
        Row = row;
        var titles = Array.ConvertAll(row.Cells, Title);
        foreach (var column in wanted)
        {
            var matches = column.Names.Select(name => Matches(name, titles)).FirstOrDefault(found => found.Count > 0) ?? [];
            if (matches.Count > 0)
            {
                places[column] = matches[0];
            }

            if (matches.Count > 1)
            {
                doubts.Add($"columns {matches[0].Index + 1} and {matches[1].Index + 1} could both be '{column.Name}'; "
                    + "rename or remove one");
            }
        }

        Missing = [.. wanted.Where(column => column.IsRequired && !places.ContainsKey(column))];
    }

    public SheetRow Row { get; }

    public IReadOnlyList<Column> Missing { get; }

    public IReadOnlyList<string> Doubts => doubts;

    public int Found => places.Count;

    public IEnumerable<Column> Columns => places.Keys;

    /// <summary>The units of length that its columns name.</summary>
    public IEnumerable<LengthUnit> LengthUnits =>
        places.Values.Select(place => place.Unit).OfType<string>().Select(LengthUnit.Find).OfType<LengthUnit>();

    /// <summary>-1 when the table has no such column.</summary>
    public int IndexOf(Column column) => places.TryGetValue(column, out var place) ? place.Index : -1;

    public string? UnitOf(Column column) => places.GetValueOrDefault(column).Unit;

    public void Add(Column column, int index) => places[column] = (index, Title(Row.Cells[index]).Unit);

    /// <summary>If the row holds a unit, or nothing, over every column of numbers, takes those units.</summary>
    public bool TakeUnits(SheetRow row)
    {
        var cells = places.Where(place => place.Key.Kind != ColumnKind.Text && place.Value.Index < row.Cells.Length)
            .Select(place => (Column: place.Key, place.Value.Index, Unit: row.Cells[place.Value.Index].Trim(Decoration)))
            .Where(cell => cell.Unit.Length > 0)
            .ToList();
        if (!cells.Exists(cell => Quantity.IsUnit(cell.Unit))
            || cells.Exists(cell => cell.Unit.Any(char.IsDigit) && cell.Column.Kind != ColumnKind.Time))
        {
            return false;
        }

        foreach (var (column, index, unit) in cells.Where(cell => Quantity.IsUnit(cell.Unit)))
        {
            places[column] = (index, UnitOf(column) ?? unit);
        }

        return true;
    }

    private static List<(int Index, string? Unit)> Matches(string name, (string Whole, string Name, string? Unit)[] titles)
    {
        var key = Key(name);
        return [.. titles.Index()
            .Where(title => title.Item.Whole == key || title.Item.Name == key)
            .Select(title => (title.Index, title.Item.Whole == key ? null : title.Item.Unit))];
    }

    /// <summary>Splits "X (mm)", "x_mm" or "Temperature °F" into name and unit.</summary>
    private static (string Whole, string Name, string? Unit) Title(string cell)
    {
        if (cell.Length > 200)
        {
            return ("", "", null);
        }

        var match = Bracketed().Match(cell) is { Success: true } bracketed ? bracketed : Suffixed().Match(cell);
        var unit = match.Groups["unit"].Value.Trim();
        var whole = unit == "%" ? "" : Key(cell);
        return match.Success && (Quantity.IsUnit(unit) || cell[^1] is ')' or ']')
            ? (whole, Key(match.Groups["name"].Value), unit)
            : (whole, whole, null);
    }

    private static string Key(string title) => string.Concat(title.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(@"^(?<name>[^(\[]+)[(\[](in )?(?<unit>[^)\]]*)[)\]]$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"^(?<name>.+?)( in |[ _/,]+)(?<unit>[^ _/,]+)$")]
    private static partial Regex Suffixed();
}
