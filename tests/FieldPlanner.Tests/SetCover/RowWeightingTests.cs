using FieldKit.Planner.CommandLine;
using FieldKit.Planner.SetCover;

namespace FieldKit.Planner.Tests.SetCover;

public sealed class RowWeightingTests
{
    private const double Any = double.PositiveInfinity;

    [Fact]
    public void ItFindsTheOptimumOfSmallProblemsAndEndsWhenThereIsNone()
    {
        for (var seed = 0; seed < 400; seed++)
        {
            var problem = SmallProblems.Draw(seed);
            var optimum = SmallProblems.Optimum(problem);
            var cover = new RowWeighting(problem, seed)
                .Improve(Any, 1_000_000, SearchLimit.FixedWork, double.IsFinite(optimum) ? optimum : 0);
            Assert.True(cover is null || problem.IsCover(cover));
            var found = cover is null ? Any : problem.CostOf(cover);
            Assert.False(CoverCosts.IsBelow(optimum, found), $"seed {seed}: {found} for {optimum}");
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void LossesGainsAndShortRowsMatchARecountAfterEveryChange(bool needsAreOne)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var (problem, random) = (SmallProblems.Draw(seed, mostColumns: 40), new Random(seed));
            problem = needsAreOne ? WithNeedsOfOne(problem) : problem;
            var state = new CoverState(problem);
            state.Reset();
            for (var change = 0; change < 100; change++)
            {
                var column = random.Next(problem.Columns);
                (state.Chosen.Contains(column) ? state.Remove : (Action<int>)state.Add)(column);
                (change % 10 == 9 ? state.Fade : (Action)state.RaiseShortRows)();
                AssertMatchesRecount(problem, state);
            }
        }
    }

    [Fact]
    public void RowsColumnsAndConflictsMayBeAddedBetweenCalls()
    {
        var (problem, random) = (new CoverProblem(), new Random(1));
        var search = new RowWeighting(problem, 1);
        for (var round = 0; round < 60; round++)
        {
            var twin = problem.AddColumn(1 + random.Next(3), SmallProblems.Some(random, problem.Rows, 0.3));
            problem.AddConflict(twin, problem.AddColumn(1, problem.RowsOf(twin)));
            var own = problem.AddColumn(5);
            problem.AddRow(1, [own, .. SmallProblems.Some(random, own, 0.3)]);
            var cover = search.Improve(Any, 50_000, SearchLimit.FixedWork);
            Assert.NotNull(cover);
            Assert.True(problem.IsCover(cover));
        }
    }

    [Fact]
    public void ARowWithTooFewColumnsGetsThemAll()
    {
        var problem = new CoverProblem();
        problem.AddRow(3, problem.AddColumn(1), problem.AddColumn(1));
        problem.AddRow(1);
        Assert.Equal([0, 1], new RowWeighting(problem, 1).FindCheaperThan(Any, 0, SearchLimit.FixedWork)!);
        Assert.True(problem.LacksColumns(0));
    }

    private static CoverProblem WithNeedsOfOne(CoverProblem drawn)
    {
        var problem = new CoverProblem();
        Array.ForEach(drawn.Costs.ToArray(), cost => problem.AddColumn(cost));
        foreach (var row in Enumerable.Range(0, drawn.Rows).Where(row => drawn.Need(row) > 0))
        {
            problem.AddRow(1, drawn.ColumnsOf(row));
        }

        return problem;
    }

    private static void AssertMatchesRecount(CoverProblem problem, CoverState state)
    {
        var rows = Enumerable.Range(0, problem.Rows).ToArray();
        var spare = rows.Select(row => problem.ColumnsOf(row).ToArray().Count(state.Chosen.Contains) - problem.Need(row))
            .ToArray();
        Assert.Equal(rows.Where(row => spare[row] < 0), state.ShortRows.ToArray().Order());
        Assert.Equal(problem.CostOf(state.Chosen.Span), state.Cost, 1e-9);
        double WeightBelow(int column, int level) => problem.RowsOf(column).ToArray().Where(row => spare[row] < level)
            .Sum(state.Weight);
        foreach (var column in state.Chosen.Span)
        {
            Assert.Equal(WeightBelow(column, 1), state.Chosen.Loss(column));
        }

        foreach (var row in state.ShortRows)
        {
            var gains = new ColumnGains(problem, state).Around(row).ToArray();
            var unchosen = problem.ColumnsOf(row).ToArray().Where(column => !state.Chosen.Contains(column));
            Assert.All(unchosen, column => Assert.Equal(WeightBelow(column, 0), gains[column]));
        }
    }
}
