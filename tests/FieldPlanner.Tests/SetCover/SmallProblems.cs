using FieldKit.Planner.SetCover;

namespace FieldKit.Planner.Tests.SetCover;

/// <summary>Random problems small enough to solve by trying every choice.</summary>
internal static class SmallProblems
{
    public static CoverProblem Draw(int seed, int mostColumns = 11)
    {
        var random = new Random(seed);
        var problem = new CoverProblem();
        var columns = random.Next(1, mostColumns + 1);
        for (var column = 0; column < columns; column++)
        {
            problem.AddColumn((seed % 4) switch
            {
                0 => 1,
                1 => random.Next(0, 6),
                2 => random.Next(1, 400) / 100.0,
                _ => 0.1 + random.NextDouble(),
            });
        }

        var (density, mostNeed) = (0.15 + (0.5 * random.NextDouble()), random.Next(1, 4));
        for (var rows = random.Next(0, 14); rows > 0; rows--)
        {
            problem.AddRow(random.Next(0, 8) == 0 ? 0 : random.Next(1, mostNeed + 1), Some(random, columns, density));
        }

        var rivalry = random.Next(2) * 0.08;
        for (var column = 1; column < columns; column++)
        {
            Array.ForEach(Some(random, column, rivalry), rival => problem.AddConflict(column, rival));
        }

        return problem;
    }

    /// <summary>Unit costs, and a twentieth of the columns in each row.</summary>
    public static CoverProblem Sparse(int rows, int columns)
    {
        var (problem, random) = (new CoverProblem(), new Random(rows));
        while (problem.Columns < columns)
        {
            problem.AddColumn(1);
        }

        while (problem.Rows < rows)
        {
            problem.AddRow(1, Some(random, columns, 0.05));
        }

        return problem;
    }

    public static int[] Some(Random random, int count, double share) =>
        [.. Enumerable.Range(0, count).Where(_ => random.NextDouble() < share)];

    /// <summary>The least cost of a cover; infinite if there is none.</summary>
    public static double Optimum(CoverProblem problem)
    {
        var best = double.PositiveInfinity;
        for (var mask = 0; mask < 1 << problem.Columns; mask++)
        {
            var columns = Enumerable.Range(0, problem.Columns).Where(column => ((mask >> column) & 1) == 1).ToArray();
            if (problem.CostOf(columns) < best && problem.IsCover(columns))
            {
                best = problem.CostOf(columns);
            }
        }

        return best;
    }
}
