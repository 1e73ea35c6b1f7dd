using FieldKit.Planner.CommandLine;
using FieldKit.Planner.SetCover;

namespace FieldKit.Planner.Tests.SetCover;

public sealed class CoverSolverTests
{
    [Fact]
    public void TheLagrangianBoundNeverPassesTheOptimum()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var problem = SmallProblems.Draw(seed);
            var bound = LagrangianBound.Find(problem, double.PositiveInfinity, 100_000, SearchLimit.FixedWork);
            var rounded = CoverCosts.RoundUp(bound.Value, CoverCosts.Unit(problem.Costs));
            Assert.True(rounded <= SmallProblems.Optimum(problem) + 1e-9);
            Assert.All(bound.Prices, price => Assert.True(price >= 0));
        }
    }

    [Fact]
    public void TheExactSolverAgreesWithExhaustiveSearch()
    {
        for (var seed = 0; seed < 80; seed++)
        {
            var problem = SmallProblems.Draw(seed);
            var solution = ExactCover.Solve(problem, null, 10, SearchLimit.FixedWork);
            var optimum = SmallProblems.Optimum(problem);
            Assert.Equal(double.IsFinite(optimum), solution.IsCover);
            Assert.Equal(optimum, solution.IsCover ? solution.Cost : double.PositiveInfinity, 1e-6);
            Assert.Equal(optimum, solution.LowerBound, 1e-6);
        }
    }

    [Fact]
    public void TheSolverProvesTheOptimumOfSmallProblems()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var problem = SmallProblems.Draw(seed);
            var solution = CoverSolver.Solve(problem, seed, 0, SearchLimit.FixedWork);
            var optimum = SmallProblems.Optimum(problem);
            Assert.Equal(optimum, solution.IsCover ? solution.Cost : double.PositiveInfinity, 1e-6);
            Assert.Equal(optimum, solution.LowerBound, 1e-6);
        }
    }

    [Fact]
    public void ReductionsKeepTheOptimum()
    {
        var removed = 0;
        for (var seed = 0; seed < 1500; seed++)
        {
            var problem = SmallProblems.Draw(seed, mostColumns: 9);
            var (forced, rest) = CoverReduction.Of(problem, SearchLimit.FixedWork);
            Assert.Equal(SmallProblems.Optimum(problem), problem.CostOf(forced) + SmallProblems.Optimum(rest.Problem), 1e-9);
            removed += problem.Columns - forced.Length - rest.Columns.Length;
        }

        Assert.True(removed > 1000);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 3)]
    public void ADominatedColumnStaysWhileARowMayNeedIt(int need, double cost)
    {
        var problem = new CoverProblem();
        problem.AddRow(need, problem.AddColumn(1), problem.AddColumn(2), problem.AddColumn(3));
        var (forced, rest) = CoverReduction.Of(problem, SearchLimit.FixedWork);
        Assert.Equal((cost, 0), (problem.CostOf(forced), rest.Problem.Rows));
    }

    [Fact]
    public void TheBoundReachesThatOfTheLinearRelaxation()
    {
        // The edges of a ring of seven: the relaxation takes half of every corner.
        var problem = new CoverProblem();
        int[] corners = [.. Enumerable.Range(0, 7).Select(_ => problem.AddColumn(2))];
        Array.ForEach(corners, corner => problem.AddRow(1, corner, (corner + 1) % 7));
        var bound = LagrangianBound.Find(problem, double.PositiveInfinity, 1_000_000, SearchLimit.FixedWork, start: [5]);
        Assert.Equal(7, bound.Value, 0.01);
        Assert.All(bound.Shares, share => Assert.Equal(0.5, share, 0.01));
    }

    [Fact]
    public void AnInterruptedSearchStillGivesACover()
    {
        var problem = SmallProblems.Sparse(rows: 200, columns: 400);
        var interrupted = new SearchLimit(null, TimeProvider.System, new CancellationToken(canceled: true));
        Assert.True(problem.IsCover(CoverSolver.Solve(problem, 1, long.MaxValue, interrupted).Columns));
    }

    [Fact]
    public void TheSameSeedGivesTheSameCoverHoweverThreadsAreScheduled()
    {
        var problem = SmallProblems.Sparse(rows: 200, columns: 400);
        var covers = Enumerable.Range(0, 2).AsParallel()
            .Select(_ => CoverSolver.Solve(problem, 7, 5_000_000, SearchLimit.FixedWork)).ToList();
        var alone = CoverSolver.Solve(problem, 7, 5_000_000, SearchLimit.FixedWork);
        Assert.All(covers, cover => Assert.Equal(alone.Columns, cover.Columns));
    }
}
