namespace FieldKit.Planner.SetCover;

/// <summary>Splits a problem into parts that share no row and no conflict.</summary>
internal static class CoverParts
{
    /// <summary>Columns that touch no row, even through conflicts, are in no part.</summary>
    public static List<Subproblem> Of(CoverProblem problem)
    {
        var (seenRows, seenColumns) = (new bool[problem.Rows], new bool[problem.Columns]);
        var parts = new List<Subproblem>();
        for (var first = 0; first < problem.Rows; first++)
        {
            if (seenRows[first])
            {
                continue;
            }

            var (rows, columns) = (new List<int>(), new List<int>());
            Visit([first], seenRows, rows);
            var (nextRow, nextColumn) = (0, 0);
            while (nextRow < rows.Count || nextColumn < columns.Count)
            {
                if (nextRow < rows.Count)
                {
                    Visit(problem.ColumnsOf(rows[nextRow++]), seenColumns, columns);
                }
                else
                {
                    Visit(problem.ConflictsOf(columns[nextColumn]), seenColumns, columns);
                    Visit(problem.RowsOf(columns[nextColumn++]), seenRows, rows);
                }
            }

            parts.Add(rows.Count == problem.Rows && columns.Count == problem.Columns
                ? new Subproblem(problem, [.. columns.Order()])
                : Subproblem.Of(problem, [.. rows.Order()], [.. columns.Order()], problem.Need));
        }

        return parts;
    }

    private static void Visit(ReadOnlySpan<int> indices, bool[] seen, List<int> queue)
    {
        foreach (var index in indices)
        {
            if (!seen[index])
            {
                seen[index] = true;
                queue.Add(index);
            }
        }
    }
}
