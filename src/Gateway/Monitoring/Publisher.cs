using System.Collections.Immutable;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Monitoring;

/// <summary>
/// Makes again the views of what has changed, and tells of zones. Lists share all the rest with the last snapshot.
/// </summary>
internal sealed class Publisher(LiveSite site)
{
    private readonly ViewMaker _views = new(site);
    private readonly ImmutableList<ZoneView>.Builder _zones = ImmutableList.CreateBuilder<ZoneView>();
    private readonly ImmutableList<PositionView>.Builder _positions = ImmutableList.CreateBuilder<PositionView>();
    private readonly ImmutableList<NodeView?>.Builder _nodes = ImmutableList.CreateBuilder<NodeView?>();
    private readonly Stack<int> _freeSlots = [];
    private Layout? _layout;
    private int _summarised = -1;

    public bool HasChanges => site.ChangedZones.Count + site.ChangedPositions.Count + site.Nodes.Changed.Count > 0;

    /// <summary>
    /// Returns the snapshot with new zones, positions and nodes, and the zones that changed beyond temperature.
    /// </summary>
    public (Snapshot Snapshot, IReadOnlyList<ZoneView> Changed) Renew(Snapshot last)
    {
        var isNewLayout = _layout != site.Layout;
        if (isNewLayout)
        {
            _layout = site.Layout;
            _zones.Clear();
            _zones.AddRange(site.Zones.Select(zone => zone.View));
            _positions.Clear();
            _positions.AddRange(site.Positions.Select(_views.Of));
        }

        var changed = RenewZones(isNewLayout);
        var statesChanged = RenewPositions();
        var snapshot = last with
        {
            Revision = last.Revision + (changed.Count > 0 || statesChanged || isNewLayout ? 1 : 0),
            AsOf = site.Time.Wall,
            Timestamp = site.Time.Timestamp,
            Layout = site.Layout,
            Zones = _zones.ToImmutable(),
            Positions = _positions.ToImmutable(),
            Nodes = site.Nodes.Changed.Count > 0 ? RenewNodes() : last.Nodes,
        };
        return (changed.Count > 0 || _summarised != site.PlanEdition ? Summarise(snapshot) : snapshot, changed);
    }

    /// <summary>Tells again of every zone, for those who follow the events across a restart.</summary>
    public void TellAllZones()
    {
        foreach (var zone in site.Zones)
        {
            TellCoverage(zone.View);
        }
    }

    private Snapshot Summarise(Snapshot snapshot)
    {
        _summarised = site.PlanEdition;
        var views = site.Zones.Select(zone => zone.View).ToList();
        return snapshot with
        {
            State = views.Where(zone => zone.K > 0).Select(zone => zone.State).DefaultIfEmpty(CoverageState.Blind).Max(),
            Heat = views.Where(zone => zone.K > 0 || zone.Heat >= HeatLevel.Warning)
                .Select(zone => zone.Heat).DefaultIfEmpty(HeatLevel.Unknown).Max(),
        };
    }

    private List<ZoneView> RenewZones(bool all)
    {
        var changed = new List<ZoneView>();
        foreach (var zone in site.ChangedZones)
        {
            var (old, view) = (zone.View, ViewMaker.Of(zone));
            zone.Changed = false;
            if (view == old && !all)
            {
                continue;
            }

            _zones[zone.Zone.Index] = zone.View = view;
            if (all || view != old with { Temperature = view.Temperature })
            {
                changed.Add(view);
                Tell(zone, old);
            }
        }

        site.ChangedZones.Clear();
        return changed;
    }

    private bool RenewPositions()
    {
        var changed = false;
        foreach (var position in site.ChangedPositions.Where(position => site.FindPosition(position.Id) == position))
        {
            var (old, view) = (_positions[position.Index], _views.Of(position));
            changed |= (old.State, old.Node, old.Heat) != (view.State, view.Node, view.Heat);
            _positions[position.Index] = view;
            position.Changed = false;
        }

        site.ChangedPositions.Clear();
        return changed;
    }

    private NodeList RenewNodes()
    {
        foreach (var node in site.Nodes.Changed)
        {
            node.Changed = false;
            if (node.Known && node.Slot < 0)
            {
                node.Slot = _freeSlots.TryPop(out var free) ? free : _nodes.Count;
                if (node.Slot == _nodes.Count)
                {
                    _nodes.Add(null);
                }
            }

            if (node.Slot >= 0)
            {
                _nodes[node.Slot] = node.Known ? _views.Of(node) : null;
            }

            if (!node.Known && node.Slot >= 0)
            {
                _freeSlots.Push(node.Slot);
                node.Slot = -1;
            }
        }

        site.Nodes.Changed.Clear();
        return new NodeList(_nodes.ToImmutable());
    }

    private void Tell(LiveZone zone, ZoneView old)
    {
        var (view, outbox) = (zone.View, site.Outbox);
        if (view.State != old.State)
        {
            TellCoverage(view);
        }

        if (view.Heat != old.Heat || (view.Test != old.Test && view.Heat >= HeatLevel.Warning))
        {
            var cause = zone.HeatCause;
            var message = cause is null
                ? $"Heat in {view.Id} is {Outbox.Word(view.Heat)}."
                : $"Heat {Outbox.Word(view.Heat)} in {view.Id}, from {cause.Position}: {cause.Cause}.";
            outbox.Tell(outbox.Event(EventType.Heat, message) with
            {
                Zone = view.Id,
                Heat = view.Heat,
                Position = cause?.Position,
                Temperature = cause?.Temperature ?? view.Temperature,
                Test = view.Test || (old.Test && cause is null) ? true : null,
            });
        }

        if (view.Occupied != old.Occupied)
        {
            var word = view.Occupied switch { true => "occupied", false => "vacant", null => "unknown" };
            var told = outbox.Event(EventType.Occupancy, $"Occupancy of {view.Id}: {word}.");
            outbox.Tell(told with { Zone = view.Id, State = word, Occupied = view.Occupied });
        }
    }

    private void TellCoverage(ZoneView view)
    {
        var word = Outbox.Word(view.State);
        var told = site.Outbox.Event(EventType.Coverage, $"{view.Id} is {word}: depth {view.Depth} of {view.K}.");
        site.Outbox.Tell(told with { Zone = view.Id, State = word, Depth = view.Depth });
    }
}
