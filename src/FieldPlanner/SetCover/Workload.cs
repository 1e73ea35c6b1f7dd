using System.Collections.Concurrent;
using FieldKit.Planner.CommandLine;

namespace FieldKit.Planner.SetCover;

/// <summary>Shares counted work and time among jobs by their size, and runs them on all cores.</summary>
/// <param name="work">For all the jobs together; <see cref="long.MaxValue"/> leaves it to the limit.</param>
/// <param name="limit">For all the jobs together.</param>
/// <param name="totalSize">Of all the jobs that will be run.</param>
internal sealed class Workload(long work, SearchLimit limit, long totalSize)
{
    private const long LeastWorkForAJob = 2_000_000;

    private readonly double workPerSize = (double)work / Math.Max(1, totalSize);
    private long waiting = totalSize;

    /// <summary>Runs a job on each part, with that part's work and limit.</summary>
    public static T[] Over<T>(
        IReadOnlyList<Subproblem> parts, long work, SearchLimit limit, Func<Subproblem, long, SearchLimit, T> job) =>
        new Workload(work, limit, parts.Sum(part => part.Problem.Entries + 1)).Run(parts, part => part.Problem.Entries + 1, job);

    /// <summary>
    /// The results are in the order of the items. Small jobs go first, so that large ones get the time they leave.
    /// </summary>
    public TResult[] Run<TItem, TResult>(
        IReadOnlyList<TItem> items, Func<TItem, long> sizeOf, Func<TItem, long, SearchLimit, TResult> job)
    {
        var results = new TResult[items.Count];
        var cores = Math.Clamp(items.Count, 1, Environment.ProcessorCount);
        var order = Enumerable.Range(0, items.Count).OrderBy(index => sizeOf(items[index]));
        var oneAtATime = Partitioner.Create(order, EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneAtATime, new ParallelOptions { MaxDegreeOfParallelism = cores }, index =>
        {
            var size = sizeOf(items[index]);
            var time = limit.Share((double)cores * size / Math.Max(1, Interlocked.Add(ref waiting, -size) + size));
            results[index] = job(items[index], Math.Max(LeastWorkForAJob, (long)(workPerSize * size)), time);
        });
        return results;
    }
}
