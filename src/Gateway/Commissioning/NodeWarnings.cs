using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Nodes;
using static System.FormattableString;

namespace FieldKit.Gateway.Commissioning;

/// <summary>What a technician should know of a node before fitting it, and afterwards.</summary>
internal static class NodeWarnings
{
    private const double WeakRssi = -85;
    private const double WeakLinkQuality = 30;

    /// <summary>A bare number in this range is more likely a room in °F than a fire in °C.</summary>
    private const double RoomFahrenheitFrom = 45;
    private const double RoomFahrenheitTo = 105;

    public static IReadOnlyList<string> Of(LiveNode node, LiveSite site)
    {
        List<string>? warnings = null;
        void Add(string? warning)
        {
            if (warning is not null)
            {
                (warnings ??= []).Add(warning);
            }
        }

        var presenceOnly = node.Presence.IsSensed
            && !node.Probe.HasReported
            && node.Room is null
            && double.IsFinite(node.ReadingAt);
        var batteryLow = node.Battery <= Battery.LowPercent || node.Position?.Battery.IsLowAt(site.Now) == true;
        Add(node.Problem);
        Add(AboutUnit(node));
        Add(AboutPace(node.Pace, site.Settings.FreshFor));
        Add(AboutTwin(node, site));
        Add(node.SleepsByItself ? "It sleeps between its reports, and does not count while it sleeps." : null);
        Add(presenceOnly ? "It sends presence but no temperature, so it gives no coverage. Fit it to a room." : null);
        Add(node.Rssi < WeakRssi || node.LinkQuality < WeakLinkQuality ? "Its signal is weak." : null);
        Add(batteryLow ? "Its battery is low." : null);
        Add(node.Probe.IsFrozen ? "It has given one exact temperature for hours; its probe may be frozen." : null);
        Add(node.Flapping.IsAt(site.Now) ? "It keeps reconnecting." : null);
        Add(node.Orders.IgnoredSleep ? "It went on reporting when told to sleep, so it is kept on." : null);
        return warnings ?? (IReadOnlyList<string>)[];
    }

    private static string? AboutUnit(LiveNode node) => node switch
    {
        { UnitUnknown: false } or { Position.Unit: not null } => null,
        { BareTemperature: >= RoomFahrenheitFrom and <= RoomFahrenheitTo } =>
            Invariant($"It sends a bare {node.BareTemperature}, which looks like °F. Unless fitted as °F, it is read as °C."),
        _ => "It sends temperatures with no unit. They are read as °C unless it is fitted with another.",
    };

    private static string? AboutPace(Pace pace, double freshFor)
    {
        if (pace.IsTooSlow)
        {
            return Invariant($"It is too slow: it reports every {pace.Interval:0.#} s, and a reading counts for {freshFor} s.");
        }

        return pace.Interval is null && pace.Usual > freshFor
            ? Invariant($"It may be too slow: its kind can be silent for {pace.Usual} s, and a reading counts for {freshFor} s.")
            : null;
    }

    private static string? AboutTwin(LiveNode node, LiveSite site) =>
        node.Position is null && site.Nodes.FittedTwinOf(node) is { } twin
            ? $"It is the same device as {twin.Id}, which is fitted at {twin.Position!.Id}."
            : null;
}
