using System.Collections.Immutable;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Drawing;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Radio;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Reporting;

/// <summary>What the proof says of one zone, with every sensor awake that has not failed.</summary>
internal sealed record ZoneSurvey(Zone Zone, IReadOnlyList<Watcher> Watchers, ZoneCoverage Coverage, IReadOnlyList<Hole> Holes)
{
    public string Name => Zone.Room?.Name ?? Zone.Id;

    public bool IsProven => Coverage.Depth >= Zone.K;
}

/// <summary>The first hop of a position's route. <paramref name="Next"/> is null when that is a gateway.</summary>
internal sealed record RadioLink(Position From, Position? Next, Point3 To);

/// <summary>All that a report says about a plan's coverage and radio, worked out afresh from its positions.</summary>
internal sealed class PlanSurvey
{
    private const int MostTilesAcross = 12;

    private readonly Dictionary<string, ZoneSurvey> zonesById;

    public PlanSurvey(Site site)
    {
        Site = site;
        Scene = new Scene(site);
        Levels = Shared.Drawing.Levels.Of(site);
        var watchers = Scene.WatchersByZone(Scene.PlaceWorking(site.Positions));
        Zones = [.. Scene.Zones.AsParallel().AsOrdered().Select(zone => Survey(zone, watchers[zone.Index]))];
        zonesById = Zones.ToDictionary(survey => survey.Zone.Id);
        Radio = RadioReport.Of(site);
        Links = site.Radio is null ? [] : [.. LinksOf(site)];
    }

    public Site Site { get; }

    public Scene Scene { get; }

    public ImmutableArray<Level> Levels { get; }

    public ImmutableArray<ZoneSurvey> Zones { get; }

    public RadioReport Radio { get; }

    public ImmutableArray<RadioLink> Links { get; }

    public bool IsProven => Zones.All(zone => zone.IsProven);

    public ZoneSurvey this[string zone] => zonesById[zone];

    public IEnumerable<ZoneSurvey> ZonesOn(Level level) => level.ZoneIds.Select(id => zonesById[id]);

    public IEnumerable<Hole> HolesOn(Level level) => ZonesOn(level).SelectMany(zone => zone.Holes);

    /// <summary>The links with an end on the level.</summary>
    public IEnumerable<RadioLink> LinksOn(Level level)
    {
        var here = level.Positions.Select(position => position.Id).ToHashSet();
        return Links.Where(link =>
            here.Contains(link.From.Id) || (link.Next is null ? level.Gateways.Contains(link.To) : here.Contains(link.Next.Id)));
    }

    public string DeviceOf(Position position) => position.Role == Role.Relay ? "relay" : Site.TypeOf(position).Id;

    private static ZoneSurvey Survey(Zone zone, List<Watcher> watchers)
    {
        var coverage = Proof.Survey(zone, watchers, zone.K);
        return new ZoneSurvey(zone, watchers, coverage, coverage.Depth >= zone.K ? [] : Witnesses(zone, watchers));
    }

    /// <summary>At most one from each tile of about a sensor's range, so that a large hole does not use them all up.</summary>
    private static List<Hole> Witnesses(Zone zone, List<Watcher> watchers)
    {
        var (low, size) = (zone.Bounds.Low, zone.Bounds.Size);
        var range = watchers.Select(watcher => watcher.Type.Range).DefaultIfEmpty(double.PositiveInfinity).Min();
        int TilesAlong(double metres) => (int)Math.Clamp(metres / range, 1, MostTilesAcross);
        var (across, up) = (TilesAlong(size.X), TilesAlong(size.Y));
        var tileSize = new Point3(size.X / across, size.Y / up, size.Z);
        var holes = Proof.Holes(zone, watchers, zone.K, most: 1);
        for (var tile = 0; tile < across * up; tile++)
        {
            var corner = low + new Point3(tile % across * tileSize.X, tile / across * tileSize.Y, 0);
            var box = new Box(corner, corner + tileSize);
            if (!holes.Exists(hole => box.Contains(hole.At)))
            {
                holes.AddRange(Proof.Holes(zone, watchers, zone.K, most: 1, box));
            }
        }

        return [.. holes.DistinctBy(hole => hole.At)];
    }

    private static IEnumerable<RadioLink> LinksOf(Site site)
    {
        var network = new RadioNetwork(site);
        var reach = network.Reach(station => !site.Positions[station].Failed);
        foreach (var station in Enumerable.Range(0, network.Count).Where(reach.Reaches))
        {
            var next = reach.Route(station).Select(hop => site.Positions[hop]).FirstOrDefault();
            if ((next?.At ?? network.GatewayOf(station)) is { } to)
            {
                yield return new RadioLink(site.Positions[station], next, to);
            }
        }
    }
}
