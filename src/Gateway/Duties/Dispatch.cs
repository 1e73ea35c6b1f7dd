using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Nodes;

namespace FieldKit.Gateway.Duties;

/// <summary>Sends orders to nodes, and follows how each takes them.</summary>
internal sealed class Dispatch(LiveSite site)
{
    private const double HurryFactor = 5;

    /// <summary>How long a node may go on reporting before it obeys an order to sleep: ours, and other firmware.</summary>
    private const double ObeysWithinSeconds = 2;
    private const double OthersObeyWithinSeconds = 10;

    /// <summary>A node turned out to sleep, or not to.</summary>
    public event Action? AbilityChanged;

    public void Send(LiveNode node, Order order)
    {
        // Other firmware gets no duty until it is fitted, as it may belong to another site.
        var (orders, settings) = (node.Orders, site.Settings);
        if (node is { Position: null, Pace.Usual: > 0, Orders.Current: Order.Sense })
        {
            return;
        }

        if (order == Order.Sleep)
        {
            (orders.SleepSentAt, orders.ReadingsSinceSleepSent) = (site.Now, 0);
            node.BackBy = site.Now + settings.CheckIn + settings.LostAfter;
        }
        else if (orders is { Current: Order.Sleep, SaidAsleep: false })
        {
            orders.InDoubtUntil = orders.SleepSentAt + (2 * settings.Report);
        }

        (orders.Current, orders.Pending) = (order, true);
        var seconds = order switch
        {
            Order.Sleep => settings.CheckIn,
            Order.Hurry => settings.Report / HurryFactor,
            _ => settings.Report,
        };
        site.Outbox.Send(new Duty(node.Id, order != Order.Sleep, seconds));
        if (node.Position is { } position)
        {
            site.Touch(position);
        }
    }

    /// <summary>Answers an <c>online</c>. A sleeper that is told to sense has one deadline more for its first reading.</summary>
    public void Answer(LiveNode node, Order order)
    {
        if (order != Order.Sleep && site.Now < node.BackBy)
        {
            node.BackBy = Math.Max(node.BackBy.Value, site.Now + site.Settings.LostAfter);
        }

        Send(node, order);
        (node.Orders.SaidAsleep, node.Orders.InDoubtUntil) = (false, Timeline.LongAgo);
    }

    public void OnAsleep(LiveNode node)
    {
        var orders = node.Orders;
        (orders.SaidAsleep, orders.ReadingsSinceSleepSent, orders.InDoubtUntil) = (true, 0, Timeline.LongAgo);
        orders.Pending &= orders.Current != Order.Sleep;
        if (orders.IgnoredSleep)
        {
            orders.IgnoredSleep = false;
            AbilityChanged?.Invoke();
        }
    }

    /// <summary>Returns whether the node has just been found unable to sleep, or is now to be tried again.</summary>
    public bool OnReading(LiveNode node)
    {
        var orders = node.Orders;
        var (sinceOrder, ignored) = (site.Now - orders.SleepSentAt, orders.IgnoredSleep);
        var patience = node.Pace.IsOwn ? OthersObeyWithinSeconds : Math.Min(site.Settings.Report, ObeysWithinSeconds);
        orders.SaidAsleep = false;
        if (orders.Current != Order.Sleep)
        {
            node.BackBy = null;
            orders.Pending &= node.Pace.IsOwn;

            // The order may have been lost, so it is tried again once a day.
            orders.IgnoredSleep &= sinceOrder < Timeline.Day;
        }
        else if (++orders.ReadingsSinceSleepSent >= 2 && sinceOrder >= patience)
        {
            // The first reading may have been in flight when the order was sent.
            (node.BackBy, orders.IgnoredSleep) = (null, true);
            AbilityChanged?.Invoke();
        }

        return orders.IgnoredSleep != ignored;
    }
}
