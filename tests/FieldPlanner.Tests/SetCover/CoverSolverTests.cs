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
            Assert.True(CoverCosts.RoundUp(bound.Value, CoverCosts.Unit(problem.Costs)) <= SmallProblems.Optimum(problem) + 1e-9);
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
}
