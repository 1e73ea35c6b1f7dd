using System.Collections.Immutable;
using System.Text.Json;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Documents;

/// <summary>Turns a document into a site. A faulty part is noted and left out, so that the rest is still checked.</summary>
internal sealed class SiteReader(Entry top, ShapeReader shapes, string? folder)
{
    private readonly IdList zones = new("zone");
    private readonly IdList sensors = new("sensor");
    private readonly IdList mounts = new("mount");
    private readonly List<(string?, Box)> faultyRooms = [];

    /// <summary>Without a folder the document may name no other file.</summary>
    public static Site Read(ReadOnlySpan<byte> bytes, string source, string defaultName, string? folder)
    {
        var errors = new ErrorList(source);
        var top = Entry.Parse(bytes, errors, SiteLimits.LongestList);
        if (!top.IsMap || top["features"].Exists)
        {
            var cause = top.Exists ? "it is not a site document" : "it is empty";
            throw new InputException(
                source, $"{cause}; start one with 'fieldkit init', or make one from a floor plan with 'fieldkit import'");
        }

        if (top["fieldkit"].Integer(1) is > Site.FormatVersion and var version)
        {
            throw new InputException(source, top["fieldkit"].Line,
                $"it has format {version} and this FieldKit reads {Site.FormatVersion}; upgrade FieldKit");
        }

        var unit = UnitOf(top["units"]) ?? LengthUnit.Metre;
        var site = new SiteReader(top.WithKeys(SiteKeys.Site), new ShapeReader(unit), folder).Read(defaultName);
        errors.ThrowIfAny();
        return site;
    }

    public static LengthUnit? UnitOf(Entry entry)
    {
        var unit = entry.Text() is { } name ? LengthUnit.Find(name) : null;
        if (unit is null && entry is { Exists: true, IsList: false, IsMap: false })
        {
            entry.Expected($"one of {LengthUnit.Names}");
        }

        return unit;
    }

    /// <summary>The path of a file that the document names.</summary>
    public static string? PathOf(Entry file, string? folder)
    {
        if (file.Text() is not { } name)
        {
            return null;
        }

        if (folder is null)
        {
            file.Fail("this document must be complete in itself and may name no file; give the plan that 'fieldkit plan' writes");
            return null;
        }

        var path = Path.Combine(folder, name.Replace('\\', '/'));
        if (!File.Exists(path))
        {
            file.Fail($"there is no file {Spelling.Quote(name)}; the name counts from the folder of the site");
            return null;
        }

        return path;
    }

    private static ImmutableArray<T> Each<T>(Entry list, string[] keys, Func<Entry, T?> read)
        where T : class => [.. list.Items().Select(item => read(item.WithKeys(keys))).OfType<T>()];

    private static int? Depth(Entry entry) => entry.Integer(0, SiteLimits.Depth);

    private Site Read(string defaultName)
    {
        var coverage = top["coverage"].WithKeys(SiteKeys.Coverage);
        var (terrain, terrainOrigin) = TerrainReader.Read(top["terrain"], shapes, folder);
        var site = new Site
        {
            Name = ReadName(top["name"]) ?? (IdList.FaultOf(defaultName) is null ? defaultName : "site"),
            Origin = RuleReader.Origin(top["origin"]) ?? terrainOrigin,
            K = Depth(coverage["k"]) ?? 1,
            Spare = Depth(coverage["spare"]) ?? 0,
            Sensors = Each(top["sensors"], SiteKeys.Sensor, ReadSensor),
            Mounting = RuleReader.Mounting(top["mounting"], shapes),
            Rooms = Each(top["rooms"], SiteKeys.Room, ReadRoom),
            Openings = ReadPrisms(top["openings"], "an opening"),
            Obstacles = ReadPrisms(top["obstacles"], "an obstacle"),
            KeepOut = ReadPrisms(top["keep_out"], "a keep-out"),
            Targets = Each(top["targets"], SiteKeys.Target, ReadTarget),
            Mounts = Each(top["mounts"], SiteKeys.Mount, ReadMount),
            Terrain = terrain,
            Radio = RuleReader.Radio(top["radio"], shapes),
            Duty = RuleReader.Duty(top["duty"]),
            Result = top["result"].IsMap ? JsonElement.Parse(TreeText.Json(top["result"].Node)) : null,
        };
        CheckWhole(site);

        var positions = new PositionReader(new RoomFinder(site) { Faulty = faultyRooms }, sensors, shapes, top.Errors);
        site = site with { Positions = positions.Read(top["positions"], folder) };
        return site with { Schedule = ScheduleReader.Read(top["schedule"], positions.Ids) };
    }

    private void CheckWhole(Site site)
    {
        var types = top["sensors"];
        if (types.Items().Length is 0 or > SiteLimits.SensorTypes)
        {
            types.Fail(
                $"'sensors' must list from 1 to {SiteLimits.SensorTypes} types, as in sensors: [{{id: heat, range: 5.3}}]");
        }

        if (top["rooms"].Items().Length + top["targets"].Items().Length == 0 && !top["terrain"].Exists)
        {
            top.Fail("there is nothing to cover; add 'rooms', 'targets' or 'terrain'");
        }

        if (top["terrain"].Exists && zones.Contains(SiteTerrain.ZoneId))
        {
            top["terrain"].Fail(
                $"the terrain's zone has the id '{SiteTerrain.ZoneId}'; rename the room or target that has it too");
        }

        ScaleCheck.Run(site, top);
    }

    private static string? ReadName(Entry entry)
    {
        var name = entry.Text();
        if (name is not null && IdList.FaultOf(name) is { } fault)
        {
            entry.Fail($"the name {fault}");
        }

        return name;
    }

    private SensorType? ReadSensor(Entry item)
    {
        var id = sensors.Add(item);
        var range = item.IsMap ? shapes.Length(item["range"].Required("5.3"), least: 0.001) : null;
        var type = new SensorType(id ?? "", range ?? 0)
        {
            Shape = item["shape"].Choice<RangeShape>() ?? RangeShape.Sphere,
            ThroughWalls = item["through_walls"].Flag() ?? false,
            Cost = item["cost"].Number(0, SiteLimits.Cost) ?? 1,
            BatteryHours = item["battery_hours"].Number(0, 1e9),
        };
        return id is null || range is null ? null : type;
    }

    private Room? ReadRoom(Entry item)
    {
        var id = zones.Add(item);
        var shape = item.IsMap ? shapes.Prism(item, id is null ? "this room" : $"room {Spelling.Quote(id)}") : null;
        var (name, level, k, critical) = (item["name"].Text(), item["level"].Text(), Depth(item["k"]), item["critical"].Flag());
        if (id is null || shape is null)
        {
            faultyRooms.Add((id, shapes.RoughBounds(item)));
            return null;
        }

        return new Room(id, shape) { Name = name, Level = level, K = k, Critical = critical ?? false };
    }

    private ImmutableArray<Prism> ReadPrisms(Entry list, string what) =>
        Each(list, SiteKeys.Prism, item => item.IsMap || item.IsNull ? shapes.Prism(item, what) : null);

    private Target? ReadTarget(Entry item)
    {
        var id = zones.Add(item);
        var corners = item.IsMap ? shapes.Place(item, id is null ? "this target" : $"target {Spelling.Quote(id)}") : null;
        var (k, critical) = (Depth(item["k"]), item["critical"].Flag());
        return id is null || corners is null ? null : new Target(id, corners.Value) { K = k, Critical = critical ?? false };
    }

    private Mount? ReadMount(Entry item)
    {
        var id = mounts.Add(item);
        var corners = item.IsMap ? shapes.Place(item, id is null ? "this mount" : $"mount {Spelling.Quote(id)}") : null;
        return id is null || corners is null ? null : new Mount(id, corners.Value);
    }
}
