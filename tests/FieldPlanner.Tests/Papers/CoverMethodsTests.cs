using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Papers;
using FieldKit.Planner.SetCover;
using FieldKit.Planner.Tests.SetCover;

namespace FieldKit.Planner.Tests.Papers;

public sealed class CoverMethodsTests
{
    public static TheoryData<string> Names => [.. CoverMethods.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryMethodCoversWhatCanBeCoveredUnderATrueBound(string name)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var problem = SmallProblems.Draw(seed);
            if (SmallProblems.Optimum(problem) is var optimum && double.IsFinite(optimum))
            {
                var solution = Solve(name, problem, seed);
                Assert.True(problem.IsCover(solution.Columns), $"seed {seed}");
                Assert.InRange(optimum, solution.LowerBound - 1e-9, solution.Cost + 1e-9);
            }
        }
    }

    [Theory]
    [InlineData("greedy", 3)]
    [InlineData("forced-greedy", 2)]
    [InlineData("lp-rounding", 2)]
    [InlineData("exact", 2)]
    public void TheRelaxationSeesPastTheLargestColumn(string name, double cost)
    {
        // Two lines of seven, and blocks of 8, 4 and 2 across them.
        var problem = new CoverProblem();
        int[] columns = [.. Enumerable.Range(0, 5).Select(_ => problem.AddColumn(1))];
        for (var row = 0; row < 14; row++)
        {
            problem.AddRow(1, columns[row % 2], columns[row < 8 ? 2 : row < 12 ? 3 : 4]);
        }

        Assert.Equal(cost, Solve(name, problem, 1).Cost);
    }

    [Fact]
    public void GreedyBreaksTiesByItsSeed()
    {
        var problem = new CoverProblem();
        problem.AddRow(1, problem.AddColumn(1), problem.AddColumn(1), problem.AddColumn(1));
        Assert.Equal([0, 1, 2],
            Enumerable.Range(0, 30).Select(seed => CoverMethods.Greedy(problem, [], seed).Columns.Single()).Distinct().Order());
    }

    [Fact]
    public void IteratingBeatsPlainGreedy()
    {
        var problem = SmallProblems.Sparse(rows: 200, columns: 400);
        var seeds = Enumerable.Range(0, 5).ToList();
        var iterated = seeds.Average(seed => new IteratedGreedy(problem, seed).Run(SearchLimit.FixedWork).Cost);
        Assert.True(iterated < seeds.Average(seed => CoverMethods.Greedy(problem, [], seed).Cost));
    }

    [Fact]
    public void EvolutionImprovesOnItsFounders()
    {
        var problem = SmallProblems.Sparse(rows: 60, columns: 150);
        var founders = new GeneticSearch(problem, 1).Run(50_000, SearchLimit.FixedWork);
        Assert.True(Solve("genetic", problem, 1).Cost < 0.8 * founders.Cost);
    }

    private static CoverSolution Solve(string name, CoverProblem problem, int seed) =>
        CoverMethods.Solve(name, problem, Relaxation.Of(problem, SearchLimit.FixedWork), seed, SearchLimit.FixedWork);
}
