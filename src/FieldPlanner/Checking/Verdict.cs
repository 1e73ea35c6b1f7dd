using FieldKit.Planner.Placement;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Checking;

/// <summary>A point in a hole; <paramref name="Reason"/> says why no plan can mend it, if none can.</summary>
internal sealed record HoleReport(string Zone, Point3 At, int Depth, int Needs, string? Reason);

/// <summary>How one zone stands.</summary>
/// <param name="Id">The zone.</param>
/// <param name="Needs">The sensors asked for over each point.</param>
/// <param name="Depth">The fewest proven over any point.</param>
/// <param name="Covered">The share with at least k.</param>
/// <param name="Tolerance">Metres by which every sensor may be off its mark; null with a hole.</param>
internal sealed record ZoneReport(string Id, int Needs, int Depth, double Covered, double? Tolerance);

/// <summary>What the proof says of a set of sensors.</summary>
internal sealed record Verdict(bool Proven, double Covered, List<HoleReport> Holes, List<ZoneReport> Zones)
{
    /// <summary>Metres: the tolerances that are tried.</summary>
    private static readonly double[] Plays = [0, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 2];

    /// <param name="task">Gives the needs, and the places from which a hole might be mended.</param>
    /// <param name="watchers">All working sensors.</param>
    public static Verdict Of(PlacementTask task, IEnumerable<Watcher> watchers)
    {
        var over = task.Scene.WatchersByZone(watchers);
        var zones = task.Scene.Zones.Where(zone => task.Needs(zone) > 0).ToList();
        var judged = zones.AsParallel().AsOrdered().Select(zone => Judge(task, zone, over[zone.Index])).ToList();
        var proven = judged.TrueForAll(zone => zone.Holes.Count == 0);
        var covered = ZoneShares.Of(zones).Zip(judged, (share, zone) => share * zone.Report.Covered).Sum();
        return new Verdict(
            proven,
            proven ? 1 : Math.Min(Proof.NearlyAll, Math.Round(covered, 4)),
            [.. judged.SelectMany(zone => zone.Holes)],
            judged.ConvertAll(zone => zone.Report));
    }

    /// <summary>Only the share with at least k, which is far quicker.</summary>
    public static double CoveredShare(Scene scene, IEnumerable<Watcher> watchers)
    {
        var over = scene.WatchersByZone(watchers);
        var zones = scene.Zones.Where(zone => zone.K > 0).ToList();
        var shares = zones
            .AsParallel()
            .AsOrdered()
            .Select(zone => Proof.Holds(zone, over[zone.Index], zone.K) ? 1 : Proof.Share(zone, over[zone.Index], zone.K))
            .ToList();
        return shares.TrueForAll(share => share == 1)
            ? 1
            : Math.Min(Proof.NearlyAll, Math.Round(ZoneShares.Of(zones).Zip(shares, (a, b) => a * b).Sum(), 4));
    }

    private static (ZoneReport Report, List<HoleReport> Holes) Judge(PlacementTask task, Zone zone, List<Watcher> watchers)
    {
        var (needs, depth) = (task.Needs(zone), Proof.Depth(zone, watchers));
        var holes = depth >= needs ? [] : HoleList.Of(task, zone, watchers);
        var covered = depth >= zone.K || holes.Count == 0 ? 1 : Proof.Share(zone, watchers, zone.K);
        return holes.Count > 0
            ? (new ZoneReport(zone.Id, needs, depth, covered, null), holes)
            : (new ZoneReport(zone.Id, needs, Math.Max(depth, needs), covered, Tolerance(zone, watchers, needs)), holes);
    }

    private static double Tolerance(Zone zone, List<Watcher> watchers, int needs)
    {
        var (holding, failing) = (0, Plays.Length);
        while (failing - holding > 1)
        {
            var middle = (holding + failing) / 2;
            var loose = watchers
                .Where(watcher => watcher.Type.Range > Plays[middle])
                .Select(watcher => watcher.WithPlay(Plays[middle]));
            (holding, failing) = Proof.Holds(zone, loose, needs) ? (middle, failing) : (holding, middle);
        }

        return Plays[holding];
    }
}
