using System.Collections.Concurrent;
using FieldKit.Planner.CommandLine;

namespace FieldKit.Planner.SetCover;

/// <summary>Reduces a problem, splits it, and searches, bounds and where it can closes each part.</summary>
internal static class CoverSolver
{
    private const long LeastWorkForAPart = 2_000_000;

    /// <summary>The cheapest cover found, with a lower bound. Unless the limit ends it, it is the same on any number of cores.</summary>
    /// <param name="problem">The rows and columns.</param>
    /// <param name="seed">Seeds the searches.</param>
    /// <param name="work">For each of two searches, shared among the parts by size; <see cref="long.MaxValue"/> leaves it to the limit.</param>
    /// <param name="limit">Ends it early, but never before the greedy cover.</param>
    public static CoverSolution Solve(CoverProblem problem, int seed, long work, SearchLimit limit)
    {
        var (forced, rest) = CoverReduction.Of(problem, limit.Share(0.25));

        // Small parts close early, and so leave their time to the large ones.
        var parts = CoverParts.Of(rest.Problem).OrderBy(part => part.Problem.Entries).ToArray();
        var solutions = new CoverSolution[parts.Length];
        var total = parts.Sum(part => part.Problem.Entries + 1);
        var waiting = total;
        var oneAtATime = Partitioner.Create(Enumerable.Range(0, parts.Length), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneAtATime, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, index =>
        {
            var size = parts[index].Problem.Entries + 1;
            var time = limit.Share((double)Environment.ProcessorCount * size / (Interlocked.Add(ref waiting, -size) + size));
            var share = Math.Max(LeastWorkForAPart, (long)((double)work * size / total));
            solutions[index] = new PartSearch(parts[index].Problem, seed, share, time).Run();
        });

        int[] columns = [.. forced, .. rest.ToWhole(parts.Zip(solutions).SelectMany(pair => pair.First.ToWhole(pair.Second.Columns)))];
        Array.Sort(columns);
        var (cost, isCover) = (problem.CostOf(columns), problem.IsCover(columns));
        var bound = problem.CostOf(forced) + solutions.Sum(solution => solution.LowerBound);
        return new CoverSolution(columns, cost, isCover ? Math.Min(cost, bound) : bound, isCover);
    }
}
