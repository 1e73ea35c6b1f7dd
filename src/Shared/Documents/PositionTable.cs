using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Documents;

/// <summary>Reads positions from a CSV file or workbook, one to a row.</summary>
internal static class PositionTable
{
    /// <summary>No node, or outside every room. An empty cell gives the default instead.</summary>
    public const string None = "none";

    private const int MostMegabytes = 32;

    private static readonly Column Id = Column.Text("id", "position", "position id", "name", "label", "tag");
    private static readonly Column X = Column.Length("x", "easting");
    private static readonly Column Y = Column.Length("y", "northing");
    private static readonly Column Z = Column.Length("z", "height", "elevation");
    private static readonly Column Room = Column.Text("room", "room id").Optional();
    private static readonly Column Sensor = Column.Text("sensor", "sensor type").Optional();
    private static readonly Column Role = Column.Text("role").Optional();
    private static readonly Column Node = Column.Text("node", "node id").Optional();
    private static readonly Column Battery = Column.Number("battery").Optional();
    private static readonly Column Failed = Column.Text("failed").Optional();
    private static readonly Column AlwaysOn = Column.Text("always on").Optional();

    /// <summary>The rows that could be read; the faults of the others are added to the errors.</summary>
    public static List<(Position Position, int Line)> Read(string path, TableFormat format, ErrorList errors)
    {
        Column[] columns = [Id, X, Y, Z, Room, Sensor, Role, Node, Battery, Failed, AlwaysOn];
        List<(Position, int)> positions = [];
        foreach (var row in Table.Parse(InputFile.Read(path, MostMegabytes), path, columns, format).Rows)
        {
            if (positions.Count == SiteLimits.Positions)
            {
                throw row.Error($"there are more than the limit of {SiteLimits.Positions:N0} positions");
            }

            if (errors.Try(() => ReadRow(row)) is { } position)
            {
                positions.Add((position, row.Line));
            }
        }

        return positions;
    }

    public static bool IsNone(string? cell) => cell?.ToLowerInvariant() is None or "null" or "-";

    private static Position ReadRow(TableRow row)
    {
        if (row.LooksLikeTotal)
        {
            throw row.Error("this looks like a row of sums; remove it, or give the position another id");
        }

        var id = row.Text(Id) ?? throw row.Lacks(Id);
        var battery = row.Number(Battery) ?? 100;
        return new Position(id, new Point3(Coordinate(row, X), Coordinate(row, Y), Coordinate(row, Z)))
        {
            Room = row.Text(Room),
            Sensor = row.Text(Sensor),
            Role = row.Text(Role)?.ToLowerInvariant() switch
            {
                null or "sensor" => Sites.Role.Sensor,
                "relay" => Sites.Role.Relay,
                var other => throw row.Error($"role {Spelling.Quote(other)} must be sensor or relay"),
            },
            Node = row.Text(Node) is { } node ? (IsNone(node) ? null : node) : id,
            Battery = battery is >= 0 and <= 100
                ? battery
                : throw row.Error($"battery is {battery}; it must be from 0 to 100 percent"),
            Failed = row.Flag(Failed) ?? false,
            AlwaysOn = row.Flag(AlwaysOn) ?? false,
        };
    }

    private static double Coordinate(TableRow row, Column column)
    {
        var metres = row.Number(column) ?? throw row.Lacks(column);
        return Math.Abs(metres) <= SiteLimits.Coordinate
            ? metres
            : throw row.Error($"{column.Name} is past the limit of {SiteLimits.Coordinate:N0} m");
    }
}
