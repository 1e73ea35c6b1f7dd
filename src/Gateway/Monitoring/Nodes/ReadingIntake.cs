using FieldKit.Gateway.Commissioning;
using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Heat;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Monitoring.Nodes;

/// <summary>Takes a reading: decides whether it is live, lets it change its node, and says what to store.</summary>
internal sealed class ReadingIntake(LiveSite site, StateKeeper states, HeatWatch heat, Roster roster, WalkTest walkTest)
{
    public const string FrozenFault = "frozen";

    private const double OldestSeconds = 3660 * Timeline.Day;

    /// <summary>Readings of one node that are dated closer than this are in the order that they came.</summary>
    private const double SameMomentSeconds = 0.001;

    public event Action<LivePosition>? BatteryReported;

    public StoredReading? Take(Reading reading, double received)
    {
        var node = site.Nodes.Get(reading.Node);
        var measured = received - (reading.AgeSeconds > 0 ? Math.Min(reading.AgeSeconds, OldestSeconds) : 0);
        double? celsius = reading.Temperature is { } sent
            ? TemperatureUnits.ToCelsius(sent, reading.UnitUnknown ? node.Position?.Unit : null)
            : null;
        var stored = new StoredReading(node.Id, node.Position?.Id, site.Time.ToWall(measured))
        {
            Temperature = Finite(celsius),
            Occupied = reading.Occupied,
            Battery = Finite(reading.Battery),
            Rssi = Finite(reading.Rssi),
            Boot = reading.Boot,
            Seq = reading.Seq,
        };
        node.Known = true;
        node.UnitUnknown = celsius is null ? node.UnitUnknown : reading.UnitUnknown;

        var marks = walkTest.Includes(node.Position) ? ReadingMarks.Test : ReadingMarks.None;
        if (reading.History || IsOutdated(node, reading, measured))
        {
            marks |= ReadingMarks.History | (celsius is { } old && !node.Probe.IsPossible(old) ? ReadingMarks.Implausible : 0);
            site.Nodes.Touch(node);
            if (node.Position is { } position && celsius is { } value && node.Probe.IsPossible(value))
            {
                heat.NoteHistory(position, value);
            }
        }
        else
        {
            TakeLive(node, reading, celsius, measured);
            marks |= celsius is not null && node.Probe.Fault is not null ? ReadingMarks.Implausible : 0;
        }

        stored = marks == ReadingMarks.None ? stored : stored with { Marks = marks };

        // A plain temperature from a node of our protocol comes at the pace that was asked for, so all are kept.
        var mayThin = reading.Unacknowledged && (node.Pace.IsOwn || celsius is null);
        if (mayThin && node.Thinning.Repeats(stored, site.Now))
        {
            return null;
        }

        node.Thinning.Keep(stored, site.Now);
        return stored;
    }

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    /// <summary>It is too old to count, or a newer one or the node's failure is known.</summary>
    private bool IsOutdated(LiveNode node, Reading reading, double measured) =>
        site.Now - measured >= node.Pace.CountsFor
        || (reading.AgeSeconds > 0 && measured + SameMomentSeconds < (node.Gone is null ? node.ReadingAt : node.GoneAt));

    private void TakeLive(LiveNode node, Reading reading, double? celsius, double measured)
    {
        measured = Math.Max(measured, node.ReadingAt);
        var previous = celsius is not null ? node.Probe.ReportedAt : node.Probe.HasReported ? Timeline.LongAgo : node.ReadingAt;
        var wasHeardThroughout = node.Gone is null
            && (node.BackBy is null || node.SleepsByItself)
            && node.Orders.Current == Order.Sense;
        if (double.IsFinite(previous) && wasHeardThroughout)
        {
            node.Pace.Observe(measured - previous, site.Now);
        }

        (node.HeardAt, node.ReadingAt, node.FirstReadingAt) = (site.Now, measured, Math.Min(node.FirstReadingAt, measured));
        (node.Gone, node.CutBy, node.ExcusedUntil) = (null, null, Timeline.LongAgo);
        node.Rssi = Finite(reading.Rssi) ?? node.Rssi;
        node.LinkQuality = Finite(reading.LinkQuality) ?? node.LinkQuality;
        if (reading.Boot is { } boot && boot != node.Boot)
        {
            node.Boot = boot;
            node.Probe.Restart();
        }

        if (reading.Occupied is { } occupied)
        {
            // After a restart its zone must wait for it before it is called vacant.
            if (!node.Presence.IsSensed && node.Position is not null)
            {
                site.Outbox.SaveSoon();
            }

            node.Presence.Report(occupied, measured);
        }

        if (reading.Battery is >= 0 and <= 100)
        {
            node.Battery = reading.Battery;
            if (node.Position?.Battery.Report(reading.Battery.Value, site.Now) == true)
            {
                BatteryReported?.Invoke(node.Position);
            }
        }

        node.Naps.OnReading(site.Now);
        roster.OnReading(node);
        if (celsius is { } value)
        {
            node.BareTemperature = reading.Temperature;
            TakeTemperature(node, value, measured);
        }

        states.Refresh(node);
    }

    private void TakeTemperature(LiveNode node, double celsius, double measured)
    {
        var wasFrozen = node.Probe.IsFrozen;
        var sign = node.Probe.Take(celsius, measured, heated: node.Position is { Heat: not HeatLevel.Normal });
        if (node.Position is not { } position)
        {
            return;
        }

        walkTest.OnTemperature(position);
        heat.Take(position, sign);
        if (node.Probe.IsFrozen != wasFrozen)
        {
            site.Faults.SetShared(
                FrozenFault, position.Id, !wasFrozen, "One exact temperature for hours, so the probe may be frozen");
        }
    }
}
