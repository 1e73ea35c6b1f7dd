using FieldKit.Planner.Placement;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Checking;

/// <summary>One point for each hole of a zone. Witnesses whose cells touch are taken to be in the same hole.</summary>
internal static class HoleList
{
    private const int MostWitnesses = 20_000,
        MostHoles = 200;

    /// <summary>The witnesses of one hole for which a reason is looked for.</summary>
    private const int MostExplained = 6;

    public static List<HoleReport> Of(PlacementTask task, Zone zone, List<Watcher> watchers)
    {
        var witnesses = Proof.Holes(zone, watchers, task.Needs(zone), MostWitnesses);
        var tree = new BoxTree(witnesses.Count, i => witnesses[i].Around);
        var (taken, reports) = (new bool[witnesses.Count], new List<HoleReport>());
        foreach (var first in Enumerable
                .Range(0, witnesses.Count)
                .OrderBy(i => witnesses[i].Depth)
                .Where(i => !taken[i])
                .Take(MostHoles))
        {
            var hole = new List<int> { first };
            taken[first] = true;
            for (var i = 0; i < hole.Count; i++)
            {
                var touching = tree.Touching(witnesses[hole[i]].Around.Grown(1e-4)).FindAll(other => !taken[other]);
                touching.ForEach(other => taken[other] = true);
                hole.AddRange(touching);
            }

            reports.Add(Report(task, hole.ConvertAll(i => witnesses[i])));
        }

        return reports;
    }

    /// <summary>
    /// Prefers a witness that is a proven hole, then the shallowest, then the lowest; but first one with a reason.
    /// </summary>
    private static HoleReport Report(PlacementTask task, List<Hole> witnesses)
    {
        List<Hole> ordered =
        [
            .. witnesses.OrderBy(hole => !hole.Cell.IsPoint).ThenBy(hole => hole.Depth).ThenBy(hole => Math.Round(hole.At.Z, 2)),
        ];
        var stride = 1 + ordered.Count / MostExplained;
        var explained = ordered.Where((_, i) => i % stride == 0).Select(hole => (hole, Reason: HoleReasons.Of(task, hole)));
        var (chosen, reason) = explained.FirstOrDefault(each => each.Reason is not null, (ordered[0], null));
        var at = new Point3(Math.Round(chosen.At.X, 6) + 0.0, Math.Round(chosen.At.Y, 6) + 0.0, Math.Round(chosen.At.Z, 6) + 0.0);
        return new HoleReport(chosen.Zone.Id, at, chosen.Depth, chosen.Needs, reason);
    }
}
