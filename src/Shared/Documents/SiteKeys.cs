namespace FieldKit.Shared.Documents;

/// <summary>The keys of each part of the site document. A test holds the JSON Schema to these.</summary>
internal static class SiteKeys
{
    public static readonly string[] Site =
    [
        "fieldkit", "name", "units", "origin", "coverage", "sensors", "mounting", "rooms", "openings", "obstacles", "keep_out",
        "targets", "mounts", "terrain", "radio", "duty", "positions", "schedule", "result", "$schema",
    ];

    public static readonly string[] Origin = ["lon_lat", "drawing", "drawing_unit"];
    public static readonly string[] Coverage = ["k", "spare"];
    public static readonly string[] Sensor = ["id", "range", "shape", "through_walls", "cost", "battery_hours"];
    public static readonly string[] Mounting = ["surfaces", "step", "min_height", "clearance", "separation"];
    public static readonly string[] Prism = ["box", "outline", "holes", "z"];
    public static readonly string[] Room = ["id", .. Prism, "name", "level", "k", "critical"];
    public static readonly string[] Mount = ["id", "at", "polygon"];
    public static readonly string[] Target = [.. Mount, "k", "critical"];
    public static readonly string[] Terrain = ["file", "units", "grid", "height", "line_of_sight"];
    public static readonly string[] Grid = ["origin", "spacing", "heights"];
    public static readonly string[] Radio = ["range", "wall_loss", "gateways", "mesh", "relay_cost"];
    public static readonly string[] Duty =
        ["slot_hours", "slots", "max_awake_run", "max_critical_run", "min_covered_slots", "min_covered_zones"];
    public static readonly string[] Position =
        ["id", "at", "room", "sensor", "role", "node", "battery", "failed", "always_on", "route"];
    public static readonly string[] PositionFile = ["file", "decimal", "encoding"];
    public static readonly string[] Schedule = ["slots", "upper_bound", "starts_at", "awake"];
}
