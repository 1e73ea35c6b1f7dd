namespace FieldKit.Shared.Drawing;

/// <summary>Path data of the map's symbols, each about 10 units in radius around (0, 0).</summary>
internal static class Symbols
{
    public const string Sensor = "M-9 0a9 9 0 1 0 18 0a9 9 0 1 0-18 0Z";
    public const string Relay = "M0-11 11 0 0 11-11 0Z";
    public const string Target = "M0-11 10 7H-10Z";
    public const string Gateway = "M-12-4H-2V-16H2V-4H12V10H-12Z";
    public const string Hole = "M-9-9 9 9M9-9-9 9";
}
