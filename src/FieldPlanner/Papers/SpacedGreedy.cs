using FieldKit.Planner.Placement;
using FieldKit.Planner.SetCover;

namespace FieldKit.Planner.Papers;

/// <summary>
/// Wu and Wang's GreedyDLDT, kept to the separation. The points of a mount's divisions lie too densely to list all
/// their conflicts, so a column's are listed only once it has been chosen.
/// </summary>
internal static class SpacedGreedy
{
    private const int MostRounds = 50;

    public static int[] Choose(SampledSite site, PlacementTask task)
    {
        var problem = site.Problem;
        bool TooClose(int a, int b) => task.Mounts.TooClose(site.Devices[a].Place, site.Devices[b].Place);
        CoverSolution Completed(IEnumerable<int> start)
        {
            var state = CoverState.With(problem, start);
            GreedyCover.Complete(problem, state, new Random(task.Seed), column =>
                !state.Chosen.Span.ToArray().Any(other => TooClose(column, other)));
            return CoverSolution.Of(problem, state.Chosen.Span.ToArray());
        }

        var listed = new HashSet<int>();
        void ListConflicts(int[] columns)
        {
            foreach (var column in columns.Where(listed.Add))
            {
                foreach (var other in Enumerable.Range(0, problem.Columns)
                    .Where(other => TooClose(column, other) && !listed.Contains(other)))
                {
                    problem.AddConflict(column, other);
                }
            }
        }

        var solution = Completed([]);
        for (var round = 0; round < MostRounds && !solution.IsCover && !task.Limit.IsReached; round++)
        {
            ListConflicts(solution.Columns);
            var freed = CoverMethods.Unblocked(problem, solution, task.Seed + round, task.Limit);
            if (!problem.IsCover(freed))
            {
                break;
            }

            ListConflicts(freed);
            solution = Completed(freed);
        }

        return solution.Columns;
    }
}
