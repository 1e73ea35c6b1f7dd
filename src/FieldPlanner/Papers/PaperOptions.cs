using System.CommandLine;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Papers;

/// <summary>The options of <c>plan</c> that tune the papers' methods.</summary>
internal sealed class PaperOptions
{
    private const double FinestGrid = 0.001;
    private const double CoarsestGrid = 100_000;
    private const int MostShifts = 16;

    private readonly Option<double?> grid = new Option<double?>("--grid")
    {
        Description = "For a paper's method: metres between sample points (default: a fifth of the shortest range)",
        HelpName = "D",
    }.WithEitherDecimalMark();

    private readonly Option<string> guarantee = new Option<string>("--guarantee")
    {
        Description = "For a paper's method: shrink takes half a cell's diagonal off the range, so that no hole is left",
    }.AcceptOnlyFromAmong("none", "shrink");

    private readonly Option<int?> shifts = new("--shifts")
    {
        Description = $"For strips, shifting and shifting-greedy: tilings to try (default: {PaperSettings.DefaultShifts})",
        HelpName = "L",
    };

    public void AddTo(Command command) => Array.ForEach<Option>([grid, guarantee, shifts], command.Add);

    public PaperSettings Read(ParseResult parsed)
    {
        if (parsed.GetValue(grid) is not (null or (>= FinestGrid and <= CoarsestGrid)))
        {
            throw new InputException("--grid", $"it must be from {FinestGrid} to {CoarsestGrid} metres");
        }

        if (parsed.GetValue(shifts) is < 1 or > MostShifts)
        {
            throw new InputException("--shifts", $"it must be from 1 to {MostShifts}");
        }

        return new PaperSettings
        {
            Grid = parsed.GetValue(grid),
            Shrink = parsed.GetValue(guarantee) == "shrink",
            Shifts = parsed.GetValue(shifts),
        };
    }
}
