using FieldKit.Shared.Coverage;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Schedules;

/// <summary>A working sensor and what the duty rules allow it.</summary>
/// <param name="Position">Its index among the site's positions.</param>
/// <param name="Watcher">What it covers.</param>
/// <param name="Zones">The zones of which it may cover a part.</param>
/// <param name="Budget">The slots that its battery lasts; <see cref="Unlimited"/> on mains power.</param>
/// <param name="MaxRun">The most slots in a row that it may be awake.</param>
/// <param name="AlwaysOn">It is awake from the first slot until its battery is empty.</param>
internal sealed record DutySensor(int Position, Watcher Watcher, Zone[] Zones, int Budget, int MaxRun, bool AlwaysOn)
{
    /// <summary>More slots than any schedule has, and small enough to add to.</summary>
    public const int Unlimited = 1 << 29;

    public bool IsMains => Budget == Unlimited;

    public static DutySensor[] AllOf(Scene scene) =>
    [
        .. Enumerable.Range(0, scene.Site.Positions.Length)
            .Where(index => scene.Site.Positions[index] is { Role: Role.Sensor, Failed: false })
            .Select(index => Of(scene, scene.Site.Positions[index], index)),
    ];

    public static DutySensor Of(Scene scene, Position position, int index)
    {
        var duty = scene.Site.Duty;
        var watcher = scene.Place(position);
        Zone[] zones = [.. scene.ZonesSeenBy(watcher)
            .Where(zone => zone.Target is not { IsPoint: true } point || watcher.Covers(zone, point.Corners[0]))];
        var slots = watcher.Type.BatteryHours * position.Battery / 100 / duty.SlotHours;
        var budget = slots is null ? Unlimited : (int)Math.Min(Unlimited - 1, Math.Floor(slots.Value + 1e-10));
        var alwaysOn = slots is null || position.AlwaysOn;
        var run = alwaysOn ? Unlimited : Math.Min(Unlimited, duty.MaxAwakeRun ?? Unlimited);
        if (!alwaysOn && duty.MaxCriticalRun < run && zones.Any(zone => zone.Critical))
        {
            run = duty.MaxCriticalRun.Value;
        }

        return new DutySensor(index, watcher, zones, budget, run, alwaysOn);
    }

    /// <summary>The most that it can be awake among the first so many slots.</summary>
    public int MostAwake(int slots) => Math.Min(Budget, slots - slots / (MaxRun + 1));
}
