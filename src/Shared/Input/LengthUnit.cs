namespace FieldKit.Shared.Input;

/// <summary>A unit that lengths may be given in.</summary>
internal sealed record LengthUnit(string Name, double Metres)
{
    /// <summary>As in "the drawing is in inches".</summary>
    public string InWords { get; private init; } = Name;

    public static LengthUnit Metre { get; } = new("m", 1) { InWords = "metres" };

    public static LengthUnit Centimetre { get; } = new("cm", 0.01) { InWords = "centimetres" };

    public static LengthUnit Millimetre { get; } = new("mm", 0.001) { InWords = "millimetres" };

    public static LengthUnit Foot { get; } = new("ft", 0.3048) { InWords = "feet" };

    public static LengthUnit Inch { get; } = new("in", 0.0254) { InWords = "inches" };

    public static IReadOnlyList<LengthUnit> All { get; } = [Metre, Centimetre, Millimetre, Foot, Inch];

    public static string Names => string.Join(", ", All.Select(unit => unit.Name));

    public static LengthUnit? Find(string name) => name.Trim().ToLowerInvariant().Replace("meter", "metre")
        .TrimEnd('s', '.') switch
    {
        "m" or "metre" => Metre,
        "cm" or "centimetre" => Centimetre,
        "mm" or "millimetre" => Millimetre,
        "ft" or "foot" or "feet" or "'" => Foot,
        "in" or "inch" or "inche" or "\"" => Inch,
        _ => null,
    } is { } unit && !name.Trim().Equals("ms", StringComparison.OrdinalIgnoreCase) ? unit : null;

    /// <summary>Rounded to a nanometre, so that 2,700 mm is 2.7 m and not 2.7000000000000002.</summary>
    public double ToMetres(double length) => Metres == 1 ? length : Math.Round(length * Metres, 9);
}
