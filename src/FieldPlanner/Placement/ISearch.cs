using FieldKit.Planner.CommandLine;

namespace FieldKit.Planner.Placement;

/// <summary>A way to improve the plan of a part. It keeps its state from one call to the next.</summary>
internal interface ISearch
{
    /// <summary>A plan cheaper than the best and as well covered, or null.</summary>
    /// <param name="best">The best plan that any search has found.</param>
    /// <param name="work">Counted, not timed; a unit is about a nanosecond.</param>
    /// <param name="limit">Ends it early.</param>
    List<Device>? Improve(List<Device> best, long work, SearchLimit limit);
}
