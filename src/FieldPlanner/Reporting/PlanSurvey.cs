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
    private const int MostWitnesses = 200;

    /// <summary>Of a large hole's many witnesses, those nearer than this share of the zone's diagonal are left out.</summary>
    private const double WitnessGap = 0.06;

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
        var holes = new List<Hole>();
        var gap = WitnessGap * zone.Bounds.Size.XY.Length;
        foreach (var hole in coverage.Depth >= zone.K ? [] : Proof.Holes(zone, watchers, zone.K, MostWitnesses))
        {
            if (holes.TrueForAll(kept => kept.At.XY.DistanceTo(hole.At.XY) > gap))
            {
                holes.Add(hole);
            }
        }

        return new ZoneSurvey(zone, watchers, coverage, holes);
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
