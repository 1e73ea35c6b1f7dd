using System.Diagnostics;
using FieldKit.Shared.Sites;
using Google.OrTools.Sat;

namespace FieldKit.Benchmarks.Relays;

/// <summary>
/// The fewest mounts that cover the targets and are connected, exactly: CP-SAT, with a constraint for each separator that
/// a solution has failed to cross. Sensors and relays cost the same.
/// </summary>
internal sealed class ConnectedCoverModel
{
    private readonly CpModel model = new();
    private readonly BoolVar[] used;
    private readonly int[][] rows;
    private readonly int[][] links;

    public ConnectedCoverModel(Site site)
    {
        var at = site.Mounts.Select(mount => mount.Corners[0]).ToArray();
        used = Array.ConvertAll(at, _ => model.NewBoolVar(""));
        rows = WuSite.Rows(site);
        links = Array.ConvertAll(
            at, from => Enumerable.Range(0, at.Length).Where(to => at[to].DistanceTo(from) <= WuSite.RadioRange).ToArray());
        Array.ForEach(rows, row => model.Add(LinearExpr.Sum(row.Select(mount => used[mount])) >= site.K));
        model.Minimize(LinearExpr.Sum(used));
    }

    /// <summary>The optimum; or, if the time runs out first, a lower bound. It stops when the bound meets a known cost.</summary>
    public (int Least, bool IsOptimum) Solve(int known, TimeSpan allowed)
    {
        var (least, watch) = (0, Stopwatch.StartNew());
        while (least < known && watch.Elapsed < allowed)
        {
            using var solver = new CpSolver
            {
                StringParameters = $"num_workers:1 linearization_level:2 max_time_in_seconds:{allowed.TotalSeconds}",
            };
            if (solver.Solve(model) != CpSolverStatus.Optimal)
            {
                return (Math.Max(least, (int)solver.BestObjectiveBound), false);
            }

            least = (int)Math.Round(solver.ObjectiveValue);
            var chosen = Enumerable.Range(0, used.Length).Where(mount => solver.BooleanValue(used[mount])).ToHashSet();
            var groups = chosen.Select(mount => Flood([mount], chosen.Contains)).DistinctBy(group => group.Min()).ToList();
            if (groups.Count == 1)
            {
                return (least, true);
            }

            groups.ForEach(group => groups.Where(other => other != group).ToList().ForEach(other => Separate(group, other)));
        }

        return (least, least == known);
    }

    private HashSet<int> Flood(IEnumerable<int> start, Func<int, bool> mayEnter)
    {
        var seen = start.ToHashSet();
        for (var open = new Stack<int>(seen); open.TryPop(out var mount);)
        {
            links[mount].Where(other => mayEnter(other) && seen.Add(other)).ToList().ForEach(open.Push);
        }

        return seen;
    }

    /// <summary>Each ring around one group, cut down to the mounts that lead on to the other, separates the two.</summary>
    private void Separate(HashSet<int> group, HashSet<int> other)
    {
        for (
            var ball = group; ball.SelectMany(mount => links[mount]).ToHashSet() is var grown && !grown.Overlaps(other)
                && grown.Count > ball.Count; ball = grown)
        {
            var beyond = Flood(other, mount => !grown.Contains(mount));
            var ring = beyond.SelectMany(mount => links[mount]).Except(beyond).ToHashSet();

            // A side on which some target has all its mounts is sure to be used.
            var (nearIsSure, farIsSure) = (
                rows.Any(row => !row.Any(beyond.Contains)),
                rows.Any(row => row.All(mount => beyond.Contains(mount) || ring.Contains(mount))));
            foreach (var far in farIsSure ? [-1] : other.Take(3))
            {
                foreach (var near in nearIsSure ? [-1] : group.Take(3))
                {
                    model.AddBoolOr(
                        [.. ring.Select(mount => used[mount]), .. new[] { near, far }.Where(end => end >= 0)
                            .Select(end => used[end].Not())]);
                }
            }
        }
    }
}
