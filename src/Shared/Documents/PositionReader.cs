using System.Collections.Immutable;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Documents;

/// <summary>
/// Reads the installed positions, from the document or from the table that it names, and checks them against the site.
/// </summary>
internal sealed class PositionReader(RoomFinder rooms, IdList sensors, ShapeReader shapes, ErrorList errors)
{
    private readonly List<Position> positions = [];

    /// <summary>Nodes that a position names, other than by its own id, with that position.</summary>
    private readonly Dictionary<string, string> fitted = [];

    public IdList Ids { get; } = new("position");

    public ImmutableArray<Position> Read(Entry entry, string? folder)
    {
        if (entry.Node.Kind == NodeKind.Text || entry["file"].Exists)
        {
            ReadFile(entry, folder);
        }
        else
        {
            Array.ForEach(entry.Items(), ReadItem);
        }

        // One device fills one position: a node that is fitted elsewhere is not also at the position with its id.
        return [.. positions.Select(position => position.Node == position.Id && fitted.ContainsKey(position.Id)
            ? position with { Node = null }
            : position)];
    }

    private void ReadItem(Entry item)
    {
        var id = Ids.Add(item.WithKeys(SiteKeys.Position));
        var at = item.IsMap && item["at"].Required("[5, 1.5, 3]").Exists ? shapes.Point3(item["at"]) : null;
        var position = new Position(id ?? "", at ?? default)
        {
            Room = item["room"].Text(),
            Sensor = item["sensor"].Text(),
            Role = item["role"].Choice<Role>() ?? Role.Sensor,
            Node = item["node"].IsNull ? null : item["node"].Text() ?? id,
            Battery = item["battery"].Number(0, 100) ?? 100,
            Failed = item["failed"].Flag() ?? false,
            AlwaysOn = item["always_on"].Flag() ?? false,
            Route = item["route"].Exists ? [.. item["route"].Items().Select(hop => hop.Text()).OfType<string>()] : null,
        };
        if (id is not null && at is not null)
        {
            Add(position, saidOutside: item["room"].IsNull, errors.Source, item.Line);
        }
    }

    private void ReadFile(Entry entry, string? folder)
    {
        var format = new TableFormat { Unit = shapes.Unit };
        var file = entry;
        if (entry.IsMap)
        {
            file = entry.WithKeys(SiteKeys.PositionFile)["file"];
            var encoding = entry["encoding"].Text() is { } name ? TextFile.FindEncoding(name) : null;
            if (encoding is null && entry["encoding"].Exists)
            {
                entry["encoding"].Expected("a code page such as windows-1251");
            }

            format = format with { Decimal = entry["decimal"].Choice<DecimalMark>(), CodePage = encoding };
        }

        if (SiteReader.PathOf(file, folder) is not { } path)
        {
            return;
        }

        format = format with { Setting = (option, value) => $"'positions: {{file: {file.Node.Text}, {option}: {value}}}'" };
        foreach (var (position, line) in errors.Try(() => PositionTable.Read(path, format, errors)) ?? [])
        {
            if (Ids.Add(position.Id, line) is { } fault)
            {
                errors.Add(new InputError(path, line, fault));
            }

            var saidOutside = PositionTable.IsNone(position.Room) && !rooms.Has(position.Room!);
            Add(saidOutside ? position with { Room = null } : position, saidOutside, path, line);
        }
    }

    private void Add(Position position, bool saidOutside, string source, int line)
    {
        var (room, roomFault) = rooms.Find(position, saidOutside);
        foreach (var fault in (ReadOnlySpan<string?>)[roomFault, FaultOfSensor(position), FaultOfNode(position)])
        {
            if (fault is not null)
            {
                errors.Add(new InputError(source, line, fault));
            }
        }

        positions.Add(room == position.Room ? position : position with { Room = room });
    }

    private string? FaultOfSensor(Position position) => position.Sensor is { } type && !sensors.Contains(type)
        ? $"there is no sensor type {Spelling.Quote(type)}{Spelling.Suggestion(type, sensors.All)}"
        : null;

    private string? FaultOfNode(Position position)
    {
        if (position.Node is not { } node || node == position.Id)
        {
            return null;
        }

        if (IdList.FaultOf(node) is { } fault)
        {
            return $"the node {fault}, or say 'node: null'";
        }

        return fitted.TryAdd(node, position.Id)
            ? null
            : $"the node {Spelling.Quote(node)} is already fitted at {Spelling.Quote(fitted[node])}; "
                + "one device fills one position";
    }
}
