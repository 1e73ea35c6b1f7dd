using FieldKit.Planner.CommandLine;

namespace FieldKit.Planner.SetCover;

/// <summary>One of the searches that run side by side on a part, with the best that it has found by itself.</summary>
internal sealed class SearchLane(Subproblem ground, WeightingStyle style, int seed)
{
    private readonly RowWeighting search = new(ground.Problem, seed, style);

    /// <summary>In the part's columns; null until there is a cover.</summary>
    public int[]? Best { get; private set; }

    public double Cost { get; private set; } = double.PositiveInfinity;

    /// <summary>Where the search stands, cover or not.</summary>
    public int[] Chosen => ground.ToWhole(search.Chosen.ToArray());

    /// <summary>A new search of the same kind.</summary>
    public SearchLane Sibling(int newSeed) => new(ground, style, newSeed);

    public void Run(long work, SearchLimit limit, double lowerBound)
    {
        if (search.Improve(Cost, work, limit, lowerBound) is { } cover)
        {
            (Best, Cost) = (ground.ToWhole(cover), ground.Problem.CostOf(cover));
        }
    }
}
