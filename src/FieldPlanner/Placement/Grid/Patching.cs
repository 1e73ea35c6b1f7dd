using FieldKit.Planner.SetCover;

namespace FieldKit.Planner.Placement.Grid;

/// <summary>Mends a cover without dropping any column. No new hole opens, so refining soon ends.</summary>
internal static class Patching
{
    /// <summary>The cover with columns added for its short rows; null if conflicts forbid it.</summary>
    public static int[]? Complete(CoverProblem problem, int[] cover)
    {
        var (chosen, counts, barred) = (new List<int>(), new int[problem.Rows], new bool[problem.Columns]);
        void Choose(int column)
        {
            chosen.Add(column);
            barred[column] = true;
            foreach (var other in problem.ConflictsOf(column))
            {
                barred[other] = true;
            }

            foreach (var row in problem.RowsOf(column))
            {
                counts[row]++;
            }
        }

        double Worth(int column)
        {
            var gain = 0;
            foreach (var row in problem.RowsOf(column))
            {
                gain += counts[row] < problem.Need(row) ? 1 : 0;
            }

            // Among equals, the one that is furthest inside the zone.
            return (gain + 1e-4 * problem.RowsOf(column).Length) / problem.Cost(column);
        }

        Array.ForEach(cover, Choose);
        for (var row = 0; row < problem.Rows; row++)
        {
            while (counts[row] < problem.Need(row))
            {
                var free = Array.FindAll(problem.ColumnsOf(row).ToArray(), column => !barred[column]);
                if (free.Length == 0)
                {
                    return null;
                }

                Choose(free.MaxBy(Worth));
            }
        }

        return [.. chosen];
    }
}
