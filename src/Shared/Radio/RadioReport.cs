using System.Collections.Immutable;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Radio;

/// <summary>A device whose failure would cut off others.</summary>
internal sealed record WeakLink(string Id, ImmutableArray<string> CutsOff);

/// <summary>The connectivity of a plan with every position awake that has not failed. Without <c>radio</c> it is empty.</summary>
internal sealed record RadioReport(ImmutableArray<string> CutOff, ImmutableArray<WeakLink> WeakLinks)
{
    public bool Connected => CutOff.IsEmpty;

    public static RadioReport Of(Site site)
    {
        if (site.Radio is null)
        {
            return new RadioReport([], []);
        }

        var reach = ReachOf(site);
        var weak = reach.Dependents().Select(gate => new WeakLink(site.Positions[gate.Key].Id, IdsOf(site, gate.Value)));
        return new RadioReport(IdsOf(site, reach.CutOff), [.. weak.OrderByDescending(link => link.CutsOff.Length)]);
    }

    /// <summary>The site with each position's route filled in; one that has failed or is cut off has none.</summary>
    public static Site WithRoutes(Site site)
    {
        var reach = site.Radio is null ? null : ReachOf(site);
        var routed = site.Positions.Select((position, i) =>
            position with { Route = reach?.Reaches(i) == true ? IdsOf(site, reach.Route(i)) : null });
        return site with { Positions = [.. routed] };
    }

    private static RadioReach ReachOf(Site site) => new RadioNetwork(site).Reach(i => !site.Positions[i].Failed);

    private static ImmutableArray<string> IdsOf(Site site, IEnumerable<int> stations) =>
        [.. stations.Select(station => site.Positions[station].Id)];
}
