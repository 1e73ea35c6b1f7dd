using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Monitoring.Nodes;

/// <summary>Takes every observation that is no reading: who connects, sleeps or goes, and what nodes declare.</summary>
internal sealed class StatusIntake(LiveSite site, StateKeeper states, Roster roster, Dispatch dispatch)
{
    private const double LongestIntervalSeconds = 30 * Timeline.Day;

    /// <summary>A sleeping node's own clock may be this far off.</summary>
    private const double SleepDrift = 0.1;

    public void Take(NodeObservation observation)
    {
        // A broker keeps the last word of devices that are long gone, and those are not worth listing.
        if (observation is NodeOffline or NodeAsleep && observation.History)
        {
            return;
        }

        var node = site.Nodes.Get(observation.Node);
        node.Known = true;
        switch (observation)
        {
            case NodeDescribed facts:
                Describe(node, facts);
                break;
            case NodeOnline online:
                Connect(node, online);
                break;
            case NodeAsleep asleep:
                Sleep(node, asleep.Seconds);
                break;
            case NodeOffline:
                Disconnect(node);
                break;
            case NodeDisplaced displaced:
                node.Flapping.Drop(site.Now, displaced.ClientId);
                break;
            case DutyConfirmed { History: false }:
                node.Orders.Pending = false;
                break;
        }

        states.Refresh(node);
    }

    public void Take(LinkChanged link)
    {
        site.Faults.Set($"link:{link.Link}", link.Up ? null : $"The link to {link.Link} is down, so its nodes do not count.");
        if (link.History)
        {
            return;
        }

        var named = link.Nodes?.Select(site.Nodes.Find).OfType<LiveNode>();
        foreach (var node in (named ?? site.Nodes.All.Where(node => IsBehind(link, node.Id))).ToList())
        {
            if (link.Up && node.CutBy == link.Link)
            {
                node.CutBy = null;
                node.Excuse(site.Now);
            }
            else if (!link.Up && (node.Gone is null || site.Now < node.ExcusedUntil))
            {
                (node.CutBy, node.ExcusedUntil, node.GoneAt) = (link.Link, Timeline.Never, site.Now);
                node.Gone = double.IsFinite(node.HeardAt) ? $"The link to {link.Link} went down." : null;
            }

            states.Refresh(node);
        }
    }

    private static bool IsBehind(LinkChanged link, string node) =>
        node.StartsWith(link.NodePrefix, StringComparison.Ordinal)
        && (link.NodePrefix.Length > 0 || !node.StartsWith(LinkChanged.LocalPrefix, StringComparison.Ordinal));

    private void Describe(LiveNode node, NodeDescribed facts)
    {
        if (facts.IntervalSeconds is > 0 and var seconds)
        {
            node.Pace.Declared = Math.Min(seconds, LongestIntervalSeconds);
        }

        node.SaysItSleeps = facts.SleepsByItself ?? node.SaysItSleeps;
        node.Problem = facts.Problem is "" ? null : facts.Problem ?? node.Problem;
        if (facts.Aliases is { } aliases && site.Nodes.AddAliases(node, aliases))
        {
            foreach (var twin in site.Nodes.TwinsOf(node))
            {
                states.Refresh(twin);
            }

            site.Outbox.SaveSoon();
        }
    }

    private void Connect(LiveNode node, NodeOnline online)
    {
        if (online.TakesDuties && !node.Orders.TakesDuties)
        {
            roster.OnFirstOnline(node);
        }

        if (online.History)
        {
            return;
        }

        node.HeardAt = site.Now;
        node.Probe.Restart();
        if (node.Pace.IsOwn && !online.TakesDuties)
        {
            node.Naps.OnOnline(site.Now, node.ReadingAt, node.OfflineAt);
        }

        if (node.Position is { Watcher: null })
        {
            node.Gone = null;
        }

        if (online.TakesDuties)
        {
            roster.Answer(node);
        }
    }

    private void Sleep(LiveNode node, double? seconds)
    {
        var own = node.SleepsByItself ? node.Naps.Period ?? node.Pace.Interval ?? node.Pace.Deadline : site.Settings.CheckIn;
        var length = seconds > 0 ? Math.Min(seconds.Value, LongestIntervalSeconds) : own;
        node.BackBy = site.Now + length + Math.Max(site.Settings.LostAfter, length * SleepDrift);
        (node.HeardAt, node.Gone) = (site.Now, null);
        dispatch.OnAsleep(node);
    }

    private void Disconnect(LiveNode node)
    {
        node.OfflineAt = site.Now;
        if (node.Orders.SaidAsleep && site.Now < node.BackBy)
        {
            return;
        }

        if (node.SleepsByItself && node.Gone is null && site.Now - node.ReadingAt < node.Pace.CountsFor)
        {
            Sleep(node, null);
            return;
        }

        if (node.Gone is null || node.HeardAt > node.GoneAt)
        {
            node.Flapping.Drop(site.Now);
        }

        (node.Gone, node.GoneAt, node.BackBy) = ("It went offline.", site.Now, null);
        node.ExcusedUntil = node.CutBy is null ? Timeline.LongAgo : node.ExcusedUntil;
    }
}
