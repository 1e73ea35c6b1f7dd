using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Documents;

/// <summary>Reads the sections of a site that are plain settings.</summary>
internal static class RuleReader
{
    public static Mounting Mounting(Entry entry, ShapeReader shapes)
    {
        var usual = new Mounting();
        var surfaces = entry.WithKeys(SiteKeys.Mounting)["surfaces"];
        return new Mounting
        {
            Surfaces = surfaces.Exists
                ? surfaces.Items().Aggregate(Surfaces.None, (all, item) => all | item.Choice<Surfaces>() ?? all)
                : usual.Surfaces,
            Step = shapes.Length(entry["step"], least: 0.001),
            MinHeight = shapes.Length(entry["min_height"], least: 0) ?? usual.MinHeight,
            Clearance = shapes.Length(entry["clearance"], least: 0) ?? usual.Clearance,
            Separation = shapes.Length(entry["separation"], least: 0) ?? usual.Separation,
        };
    }

    public static RadioRules? Radio(Entry entry, ShapeReader shapes)
    {
        if (!entry.WithKeys(SiteKeys.Radio).IsMap)
        {
            return null;
        }

        var gateways = entry["gateways"].Items() is [{ IsList: false }, ..] ? [entry["gateways"]] : entry["gateways"].Items();
        return new RadioRules(shapes.Length(entry["range"].Required("15"), least: 0.001) ?? 1)
        {
            WallLoss = shapes.Length(entry["wall_loss"], least: 0) ?? 0,
            Gateways = [.. gateways.Select(shapes.Point3).OfType<Point3>()],
            Mesh = entry["mesh"].Flag() ?? true,
            RelayCost = entry["relay_cost"].Number(0, SiteLimits.Cost) ?? 1,
        };
    }

    public static DutyRules Duty(Entry entry) => new()
    {
        SlotHours = entry.WithKeys(SiteKeys.Duty)["slot_hours"].Number(1e-6, 1e6) ?? new DutyRules().SlotHours,
        Slots = entry["slots"].Integer(1, SiteLimits.Slots),
        MaxAwakeRun = entry["max_awake_run"].Integer(1, SiteLimits.Slots),
        MaxCriticalRun = entry["max_critical_run"].Integer(1, SiteLimits.Slots),
        MinCoveredSlots = entry["min_covered_slots"].Integer(0, SiteLimits.Slots),
        MinCoveredZones = entry["min_covered_zones"].Integer(0),
    };

    /// <summary>The origin is in its source's terms, so the site's unit does not apply.</summary>
    public static SiteOrigin? Origin(Entry entry) => !entry.WithKeys(SiteKeys.Origin).IsMap ? null : new SiteOrigin
    {
        LonLat = Pair(entry["lon_lat"], "[longitude, latitude]", new Point2(360, 89.9)),
        Drawing = Pair(entry["drawing"], "[x, y]", new Point2(1e15, 1e15)),
        MetresPerDrawingUnit = entry["drawing_unit"].Number(1e-9, 1e6) ?? 1,
    };

    private static Point2? Pair(Entry entry, string form, Point2 most)
    {
        if (entry.Items() is [{ Exists: true } x, { Exists: true } y])
        {
            return new Point2(x.Number(-most.X, most.X) ?? 0, y.Number(-most.Y, most.Y) ?? 0);
        }

        if (entry.Exists)
        {
            entry.Expected($"2 numbers, {form}");
        }

        return null;
    }
}
