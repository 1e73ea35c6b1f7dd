using System.CommandLine;
using System.Diagnostics;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.CommandLine;

/// <summary>The options that several commands share. A command adds those it takes.</summary>
internal sealed class CommonOptions
{
    private const double LongestSeconds = 7 * 24 * 3600;

    public Option<string> Output { get; } = new("--output", "-o") { Description = "The file to write", HelpName = "FILE" };

    public Option<bool> Json { get; } = new("--json") { Description = "Print only the result object" };

    public Option<int> Seed { get; } = new("--seed")
    {
        Description = "Seeds the random choices",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    public Option<double?> Time { get; } = new Option<double?>("--time")
    {
        Description = "Seconds for the whole command; without it, a fixed amount of work and a repeatable result",
        HelpName = "SECONDS",
    }.WithEitherDecimalMark();

    public Option<string[]> Failed { get; } = new("--failed")
    {
        Description = "Positions to take as failed",
        HelpName = "ID,ID",
    };

    public SearchLimit LimitOf(ParseResult parsed, CancellationToken interrupted)
    {
        if (parsed.GetValue(Time) is not { } seconds)
        {
            return new SearchLimit(null, TimeProvider.System, interrupted);
        }

        if (seconds is not (> 0 and <= LongestSeconds))
        {
            throw new InputException("--time", $"it must be above 0 and at most {LongestSeconds} seconds");
        }

        // Start-up counts too. A host that has run for longer than a second is not this command's start-up.
        using var process = Process.GetCurrentProcess();
        var startUp = Math.Clamp((DateTime.Now - process.StartTime).TotalSeconds, 0, Math.Min(1, seconds / 2));
        return new SearchLimit(TimeSpan.FromSeconds(seconds - startUp), TimeProvider.System, interrupted);
    }

    /// <summary>The site with the positions named by <c>--failed</c> marked as failed.</summary>
    public Site WithFailures(ParseResult parsed, Site site)
    {
        var known = site.Positions.Select(position => position.Id).ToHashSet();
        var failed = (parsed.GetValue(Failed) ?? [])
            .SelectMany(list => known.Contains(list) ? [list] : list.Split(','))
            .Select(id => known.Contains(id) ? id : id.Trim())
            .Where(id => id.Length > 0)
            .ToHashSet();
        if (failed.FirstOrDefault(id => !known.Contains(id)) is { } unknown)
        {
            throw new InputException("--failed", $"there is no position '{unknown}' in the plan");
        }

        Position Marked(Position position) => failed.Contains(position.Id) ? position with { Failed = true } : position;
        return site with { Positions = [.. site.Positions.Select(Marked)] };
    }
}
