using FieldKit.Planner.CommandLine;

namespace FieldKit.Planner.SetCover;

/// <summary>A smaller problem with the same optimum. Every rule holds for any need and with conflicts.</summary>
/// <param name="Forced">Columns of the whole that are chosen already.</param>
/// <param name="Rest">What is left to solve.</param>
internal sealed record CoverReduction(int[] Forced, Subproblem Rest)
{
    private const int MostPasses = 10;
    private const int WorkPerEntry = 40;
    private const double WorthAnotherPass = 0.97;

    public static CoverReduction Of(CoverProblem whole, SearchLimit limit)
    {
        var reduction = new CoverReduction([], new Subproblem(whole, [.. Enumerable.Range(0, whole.Columns)]));
        for (var pass = 0; pass < MostPasses && !limit.IsReached; pass++)
        {
            var before = reduction.Rest;
            if (Pass(before.Problem, limit) is not { } next)
            {
                break;
            }

            reduction = new CoverReduction(
                [.. reduction.Forced, .. before.ToWhole(next.Forced)],
                new Subproblem(next.Rest.Problem, before.ToWhole(next.Rest.Columns)));
            if (next.Rest.Problem.Entries > WorthAnotherPass * before.Problem.Entries)
            {
                break;
            }
        }

        return reduction;
    }

    /// <summary>Null when nothing goes, or when the forced columns show that there is no cover.</summary>
    private static CoverReduction? Pass(CoverProblem problem, SearchLimit limit)
    {
        var work = 100_000 + (WorkPerEntry * problem.Entries);
        var (idleRows, idleColumns) = (ImpliedRows(problem, work, limit), DominatedColumns(problem, work, limit));
        var needs = Enumerable.Range(0, problem.Rows).Select(problem.Need).ToArray();
        var forced = new SortedSet<int>();
        foreach (var row in Enumerable.Range(0, problem.Rows).Where(row => needs[row] == problem.ColumnsOf(row).Length))
        {
            forced.UnionWith(problem.ColumnsOf(row).ToArray());
        }

        foreach (var column in forced)
        {
            idleColumns[column] = true;
            foreach (var row in problem.RowsOf(column))
            {
                needs[row]--;
            }

            foreach (var rival in problem.ConflictsOf(column))
            {
                idleColumns[rival] = true;
                if (forced.Contains(rival))
                {
                    return null;
                }
            }
        }

        int[] rows = [.. Enumerable.Range(0, problem.Rows).Where(row => !idleRows[row] && needs[row] > 0)];
        int[] columns = [.. Enumerable.Range(0, problem.Columns).Where(column => !idleColumns[column])];
        if (rows.Length == problem.Rows && columns.Length == problem.Columns)
        {
            return null;
        }

        var rest = Subproblem.Of(problem, rows, columns, row => needs[row]);
        return rest.LacksColumns ? null : new CoverReduction([.. forced], rest);
    }

    /// <summary>A row is met whenever a row with only some of its columns, and no smaller need, is.</summary>
    private static bool[] ImpliedRows(CoverProblem problem, long work, SearchLimit limit)
    {
        var implied = new bool[problem.Rows];
        var family = new Containment(problem.Rows, problem.Columns, problem.ColumnsOf, problem.RowsOf);
        foreach (var row in Enumerable.Range(0, problem.Rows).OrderBy(row => problem.ColumnsOf(row).Length))
        {
            if (family.Work > work || limit.IsReached)
            {
                break;
            }

            implied[row] = family.Inside(row, implied).Exists(inner => problem.Need(inner) >= problem.Need(row));
        }

        return implied;
    }

    /// <summary>
    /// One better column is not enough when rows need several. A column goes only if as many kept columns can
    /// stand in for it as its rows need at most: then a cover either lacks one of them, or does without it.
    /// </summary>
    private static bool[] DominatedColumns(CoverProblem problem, long work, SearchLimit limit)
    {
        var wanted = new int[problem.Columns];
        for (var row = 0; row < problem.Rows; row++)
        {
            var need = problem.Need(row);
            foreach (var column in problem.ColumnsOf(row))
            {
                wanted[column] = Math.Max(wanted[column], need);
            }
        }

        var dominated = Array.ConvertAll(wanted, count => count == 0);
        var settled = dominated.ToArray();
        var family = new Containment(problem.Columns, problem.Rows, problem.RowsOf, problem.ColumnsOf);
        var bestFirst = Enumerable.Range(0, problem.Columns).OrderByDescending(column => problem.RowsOf(column).Length)
            .ThenBy(problem.Cost);
        foreach (var better in bestFirst.Where(column => !dominated[column])
            .TakeWhile(_ => family.Work < work && !limit.IsReached))
        {
            settled[better] = true;
            foreach (var worse in family.Inside(better, settled))
            {
                if (problem.Cost(better) <= problem.Cost(worse) && HasNoOtherRivals(problem, better, worse)
                    && --wanted[worse] == 0)
                {
                    dominated[worse] = settled[worse] = true;
                }
            }
        }

        return dominated;
    }

    private static bool HasNoOtherRivals(CoverProblem problem, int better, int worse)
    {
        foreach (var rival in problem.ConflictsOf(better))
        {
            if (rival != worse && !problem.ConflictsOf(worse).Contains(rival))
            {
                return false;
            }
        }

        return true;
    }
}
