namespace FieldKit.Planner.SetCover;

/// <summary>Some rows and columns of a problem as a problem of their own.</summary>
/// <param name="Problem">Numbered from 0 in the order given.</param>
/// <param name="Columns">For each of its columns, the column of the whole.</param>
internal sealed record Subproblem(CoverProblem Problem, int[] Columns)
{
    /// <summary>All the rows with these columns only.</summary>
    public static Subproblem Of(CoverProblem whole, int[] columns) =>
        Of(whole, [.. Enumerable.Range(0, whole.Rows)], columns, whole.Need);

    /// <summary>These rows with every column that covers one of them.</summary>
    public static Subproblem Around(CoverProblem whole, int[] rows) =>
        Of(whole, rows, [.. rows.SelectMany(row => whole.ColumnsOf(row).ToArray()).Distinct().Order()], whole.Need);

    /// <summary>Takes time in proportion to the rows' lengths, not to the whole.</summary>
    public static Subproblem Of(CoverProblem whole, int[] rows, int[] columns, Func<int, int> need)
    {
        var problem = new CoverProblem();
        var (first, last) = columns.Length == 0 ? (0, -1) : (columns.Min(), columns.Max());
        var numbers = new int[last - first + 1];
        int Local(int column) => column < first || column > last ? -1 : numbers[column - first] - 1;
        foreach (var column in columns)
        {
            var local = problem.AddColumn(whole.Cost(column));
            foreach (var rival in whole.ConflictsOf(column))
            {
                if (Local(rival) >= 0)
                {
                    problem.AddConflict(Local(rival), local);
                }
            }

            numbers[column - first] = local + 1;
        }

        var kept = new int[columns.Length];
        foreach (var row in rows)
        {
            var count = 0;
            foreach (var column in whole.ColumnsOf(row))
            {
                if (Local(column) is >= 0 and var local)
                {
                    kept[count++] = local;
                }
            }

            problem.AddRow(need(row), kept.AsSpan(0, count));
        }

        return new Subproblem(problem, columns);
    }

    /// <summary>Whether the columns left out have left a row with fewer than it needs.</summary>
    public bool LacksColumns => Enumerable.Range(0, Problem.Rows).Any(Problem.LacksColumns);

    public int[] ToWhole(IEnumerable<int> local) => [.. local.Select(column => Columns[column])];

    /// <summary>Those of the whole's columns that are here, by their numbers here.</summary>
    public int[] FromWhole(IEnumerable<int> columns)
    {
        var wanted = columns.ToHashSet();
        return [.. Enumerable.Range(0, Columns.Length).Where(local => wanted.Contains(Columns[local]))];
    }
}
