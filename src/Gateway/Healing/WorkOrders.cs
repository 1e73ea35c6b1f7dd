using System.Globalization;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Healing;

/// <summary>Opens an order where failures leave a zone short of k + spare, keeps it true, and closes it.</summary>
internal sealed class WorkOrders(LiveSite site)
{
    private const int DoneKept = 100;

    /// <summary>A new order waits this long for the planner's positions before it is shown without them.</summary>
    private const double HoldSeconds = 3;

    private readonly List<WorkOrder> _orders = [];
    private readonly HashSet<string> _held = [];

    /// <summary>The orders whose added positions have been asked for since they last changed.</summary>
    private readonly HashSet<string> _answered = [];
    private readonly Dictionary<string, string> _causes = [];
    private IReadOnlyList<WorkOrder>? _views;

    public int LastNumber { get; private set; }

    public double NextDue { get; private set; } = Timeline.Never;

    public IReadOnlyList<WorkOrder> Views => _views ??= [.. _orders.Where(order => !_held.Contains(order.Id))];

    /// <summary>The open orders that wait for the planner.</summary>
    public List<WorkOrder> Unanswered =>
        [.. Open.Where(order => !_answered.Contains(order.Id) && DownIn(order).Count > order.Fit.Count)];

    private List<WorkOrder> Open => _orders.FindAll(order => order.State == WorkOrderState.Open);

    public WorkOrder? Find(string id) => Views.FirstOrDefault(order => order.Id == id);

    public List<LivePosition> DownIn(WorkOrder order) => DownIn(site.FindZones(order.Zones));

    public void Restore(IEnumerable<WorkOrder> orders, int lastNumber)
    {
        _orders.AddRange(orders);
        (LastNumber, _views) = (lastNumber, null);
        foreach (var order in Open.Where(order => order.Add.Count > 0))
        {
            _causes[order.Id] = CauseOf(order);
            _answered.Add(order.Id);
        }
    }

    /// <summary>The geometry has changed, so the positions to add must be found again.</summary>
    public void OnNewPlan()
    {
        _causes.Clear();
        Open.Where(order => order.Add.Count > 0).ToList().ForEach(order => Put(order with { Add = [], Cost = 0 }, tell: false));
    }

    public void Review()
    {
        var unlisted = site.Zones.Where(IsShort).ToHashSet();
        var listed = Open.ConvertAll(order => (order, site.FindZones(order.Zones).Where(unlisted.Remove).ToList()));
        foreach (var (order, zones) in listed)
        {
            zones.AddRange([.. DownIn(zones).SelectMany(position => position.Zones).Where(unlisted.Remove)]);
            Describe(order, zones);
        }

        if (unlisted.Count > 0)
        {
            var order = new WorkOrder(
                (++LastNumber).ToString(CultureInfo.InvariantCulture),
                WorkOrderState.Open,
                site.Time.Wall);
            _held.Add(order.Id);
            NextDue = Math.Min(NextDue, site.Now + HoldSeconds);
            Describe(order, [.. unlisted]);
        }
    }

    /// <summary>Gives each order that was asked about, and has not changed since, the added positions that serve it.</summary>
    public void Answer(IReadOnlyList<WorkOrder> asked, IReadOnlyList<Repair> repairs)
    {
        var unused = repairs.ToList();
        bool WasAsked(WorkOrder order) => asked.Any(old => old.Id == order.Id && Tasks(old).SequenceEqual(Tasks(order)));

        foreach (var order in Open.Where(WasAsked))
        {
            var own = unused.FindAll(repair => repair.Zones.Count == 0 || repair.Zones.Intersect(order.Zones).Any());
            unused.RemoveAll(repair => repair.Zones.Count == 0);
            var restores = new Dictionary<string, IReadOnlyList<string>>(order.Restores);
            own.ForEach(repair => restores[repair.Position.Id] = [.. repair.Zones.Intersect(order.Zones)]);
            _answered.Add(order.Id);
            var wasHeld = _held.Remove(order.Id);
            var added = own.ConvertAll(repair => repair.Position);
            var cost = own.Sum(repair => repair.Cost);
            Put(order with { Add = added, Cost = cost, Restores = restores }, tell: wasHeld || own.Count > 0);
        }
    }

    /// <summary>Shows the orders that were held back for the planner.</summary>
    public void Release()
    {
        NextDue = Timeline.Never;
        Open.Where(order => _held.Remove(order.Id)).ToList().ForEach(order => Put(order, tell: true));
    }

    /// <summary>Their sensors that are down, and any relay that is down on the routes of those.</summary>
    private List<LivePosition> DownIn(IEnumerable<LiveZone> zones)
    {
        var down = zones.SelectMany(zone => zone.Positions).Where(position => position.Down).ToHashSet();
        if (site.Layout.Radio is { } network && site.Positions.Any(position => position is { Watcher: null, Down: true }))
        {
            var routes = network.Reach(index => !site.Positions[index].Planned.Failed);
            var hops = down.SelectMany(position => routes.Route(position.Index)).Select(index => site.Positions[index]);
            down.UnionWith([.. hops.Where(hop => hop is { Watcher: null, Down: true })]);
        }

        return [.. down.OrderBy(position => position.Index)];
    }

    private string CauseOf(WorkOrder order) =>
        string.Join('\n', order.Zones.Concat(DownIn(order).Select(position => position.Id)));

    /// <summary>Positions that were never fitted are taken as living: they are commissioning work.</summary>
    private bool IsShort(LiveZone zone) =>
        zone.Zone.K > 0
        && zone.Positions.Exists(position => position.Down)
        && !zone.Holds(zone.Zone.K + site.Plan.Spare, position => !position.Down && !position.Planned.Failed);

    private void Describe(WorkOrder order, List<LiveZone> zones)
    {
        if (zones.Count == 0)
        {
            _held.Remove(order.Id);
            _answered.Remove(order.Id);
            _causes.Remove(order.Id);
            Put(order with { State = WorkOrderState.Done, Closed = site.Time.Wall }, tell: true);
            var done = _orders.FindAll(other => other.State == WorkOrderState.Done);
            _orders.RemoveAll(done.SkipLast(DoneKept).Contains);
            return;
        }

        var down = DownIn(zones).FindAll(position => !position.Planned.Failed);
        var described = order with
        {
            Zones = [.. zones.OrderBy(zone => zone.Zone.Index).Select(zone => zone.Id)],
            Replace = [.. down.Where(position => position.Commissioned).Select(position => position.Id)],
            Fit = [.. down.Where(position => !position.Commissioned).Select(position => position.Id)],
        };
        var cause = CauseOf(described);
        if (_causes.GetValueOrDefault(order.Id) != cause)
        {
            _causes[order.Id] = cause;
            _answered.Remove(order.Id);
            var restores = down.ToDictionary(
                position => position.Id,
                IReadOnlyList<string> (position) => [.. position.Zones.Intersect(zones).Select(zone => zone.Id)]);
            described = described with { Add = [], Cost = 0, Restores = restores };
        }

        Put(described, tell: !_held.Contains(order.Id) && !Tasks(order).SequenceEqual(Tasks(described)));
    }

    private void Put(WorkOrder order, bool tell)
    {
        var index = _orders.FindIndex(other => other.Id == order.Id);
        if (index < 0)
        {
            _orders.Add(order);
        }
        else
        {
            _orders[index] = order;
        }

        (_views, site.Outbox.Urgent) = (null, true);
        if (tell)
        {
            site.Outbox.SaveNow();
            var told = site.Outbox.Event(EventType.WorkOrder, Sentence(order));
            site.Outbox.Tell(told with { WorkOrder = order.Id, State = Outbox.Word(order.State) });
        }
    }

    private static IEnumerable<string> Tasks(WorkOrder order) => [.. order.Zones, "", .. order.Replace, "", .. order.Fit];

    private static string Sentence(WorkOrder order)
    {
        if (order.State == WorkOrderState.Done)
        {
            return $"Work order {order.Id} is done.";
        }

        var added = order.Add.Select(place => place.Id).ToList();
        (string Verb, IReadOnlyList<string> Ids)[] work =
            [("replace", order.Replace), ("fit", order.Fit), (order.Replace.Count > 0 ? "or add" : "add", added)];
        var steps = work.Where(step => step.Ids.Count > 0).Select(step => $"{step.Verb} {FaultBoard.Names(step.Ids)}");
        var task = string.Join("; ", steps.DefaultIfEmpty("add sensors"));
        return $"Work order {order.Id} for {FaultBoard.Names(order.Zones)}: {task}.";
    }
}
