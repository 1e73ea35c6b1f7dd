namespace FieldKit.Shared.Documents;

/// <summary>The most that one site may hold. Each is well above the largest buildings and fields in use.</summary>
internal static class SiteLimits
{
    public const int Rooms = 20_000;

    /// <summary>Each of openings, obstacles and keep-outs.</summary>
    public const int Prisms = 50_000;

    /// <summary>Each of positions, targets and mounts; also the sensors that a site may evidently need.</summary>
    public const int Positions = 100_000;

    public const int SensorTypes = 100;

    public const int Gateways = 1_000;

    public const int CornersOfRing = 5_000;

    public const int HolesOfOutline = 1_000;

    public const int CornersOfSite = 1_000_000;

    /// <summary>Each of k and spare.</summary>
    public const int Depth = 50;

    public const int Slots = 1_000_000;

    public const int IdLength = 256;

    /// <summary>Metres from the origin: room for national grids, with a nanometre still telling two numbers apart.</summary>
    public const double Coordinate = 1e8;

    public const double Cost = 1e9;

    public static int LongestList(string key) => key switch
    {
        "rooms" => Rooms,
        "openings" or "obstacles" or "keep_out" => Prisms,
        "positions" or "targets" or "mounts" => Positions,
        "outline" or "polygon" => CornersOfRing,
        "gateways" => Gateways,
        _ => int.MaxValue,
    };
}
