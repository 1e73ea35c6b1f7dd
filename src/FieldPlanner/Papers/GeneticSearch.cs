using FieldKit.Planner.CommandLine;
using FieldKit.Planner.SetCover;

namespace FieldKit.Planner.Papers;

/// <summary>
/// Wu and Wang's baseline: crossover, translocation and mutation on sets of sensors, whose fitness is their cost
/// with a penalty for each missing cover. The paper gives no rates; these are usual ones.
/// </summary>
internal sealed class GeneticSearch(CoverProblem problem, int seed)
{
    private const int PopulationSize = 40;
    private const int Generations = 10_000;
    private const int MostIdleGenerations = 300;
    private const double CrossoverRate = 0.8;
    private const double TranslocationRate = 0.5;
    private const double MutationRate = 0.5;

    private readonly Random random = new(seed);
    private readonly CoverState state = new(problem);

    // One missing cover outweighs any sensor, so that the fittest tends to be a cover.
    private readonly double penalty = 2 * problem.Costs.ToArray().Append(1e-9).Max();

    public CoverSolution Run(long work, SearchLimit limit)
    {
        if (problem.Columns == 0)
        {
            return CoverSolution.Of(problem, []);
        }

        bool MayGoOn() => state.Work < work && !limit.IsReached;
        var population = Enumerable.Range(0, PopulationSize).TakeWhile(count => count == 0 || MayGoOn()).Select(_ => Founder())
            .ToArray();
        var best = population.MinBy(one => (!one.IsCover, one.Unfitness))!;
        for (int generation = 0, idle = 0; generation < Generations && idle < MostIdleGenerations && MayGoOn(); generation++)
        {
            var parents = population;
            population = [best, .. parents.Skip(1).Select(_ => Child(Tournament(parents), Tournament(parents)))];
            best = population.MinBy(one => (!one.IsCover, one.Unfitness))!;
            idle = ReferenceEquals(best, population[0]) ? idle + 1 : 0;
        }

        return CoverSolution.Of(problem, best.Columns);
    }

    /// <summary>Random sensors, none preferred, until no row is short.</summary>
    private Individual Founder()
    {
        int[] order = [.. Enumerable.Range(0, problem.Columns)];
        random.Shuffle(order);
        return Assess(order.TakeWhile(_ => !state.ShortRows.IsEmpty).Where(column => state.Gain(column) > 0));
    }

    private Individual Tournament(Individual[] population) => random.GetItems(population, 2).MinBy(one => one.Unfitness)!;

    private Individual Child(Individual mother, Individual father)
    {
        var cut = random.NextDouble() < CrossoverRate ? random.Next(problem.Columns) : problem.Columns;
        List<int> columns = [.. mother.Columns.Where(column => column < cut), .. father.Columns.Where(column => column >= cut)];
        if (columns.Count > 0 && random.NextDouble() < TranslocationRate)
        {
            var moved = random.Next(columns.Count);
            columns[moved] = NeighbourOf(columns[moved]);
        }

        if (random.NextDouble() < MutationRate)
        {
            if (columns.Count > 0 && random.Next(4) > 0)
            {
                columns.RemoveAt(random.Next(columns.Count));
            }
            else
            {
                columns.Add(random.Next(problem.Columns));
            }
        }

        return Assess(columns);
    }

    private int NeighbourOf(int column)
    {
        var rows = problem.RowsOf(column);
        var others = rows.IsEmpty ? [column] : problem.ColumnsOf(rows[random.Next(rows.Length)]);
        return others[random.Next(others.Length)];
    }

    private Individual Assess(IEnumerable<int> columns)
    {
        state.Reset();
        foreach (var column in columns)
        {
            state.TryAdd(column);
        }

        var missing = state.ShortRows.ToArray().Sum(row => problem.Need(row) - state.Depth(row));
        return new Individual(state.Chosen.Span.ToArray(), state.Cost + (penalty * missing), missing == 0);
    }

    private sealed record Individual(int[] Columns, double Unfitness, bool IsCover);
}
