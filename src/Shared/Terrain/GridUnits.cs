using System.Text.RegularExpressions;
using FieldKit.Shared.Input;

namespace FieldKit.Shared.Terrain;

/// <summary>What a grid file's numbers measure.</summary>
/// <param name="Across">Metres in one unit of its coordinates; null for degrees of longitude and latitude.</param>
/// <param name="Up">Metres in one unit of its heights.</param>
internal sealed partial record GridUnits(double? Across, double Up)
{
    public static GridUnits Degrees { get; } = new(null, 1);

    /// <summary>Web Mercator's metres are true only at the equator.</summary>
    public bool IsWebMercator { get; init; }

    public static GridUnits Of(LengthUnit unit) => new(unit.Metres, unit.Metres);

    /// <summary>From the well-known text of a <c>.prj</c> file; null if it does not say.</summary>
    public static GridUnits? OfProjection(string text)
    {
        if (text.TrimStart().StartsWith("GEOG", StringComparison.OrdinalIgnoreCase))
        {
            return Degrees;
        }

        // The units come in order: the angle, the projection's length, and that of the heights if they have their own.
        var parts = text.Split(["VERTCS", "VERT_CS", "VERTCRS"], StringSplitOptions.None);
        double? LastUnit(string part) => Unit().Matches(part) is [.., var last] ? NumberText.Plain(last.Groups[1].Value) : null;
        return text.Contains("PROJC", StringComparison.Ordinal) && LastUnit(parts[0]) is > 0 and var across
            ? new GridUnits(across, LastUnit(parts[^1]) ?? across) { IsWebMercator = WebMercator().IsMatch(text) }
            : null;
    }

    [GeneratedRegex("""UNIT\["[^"]*",\s*([0-9.eE+-]+)""")]
    private static partial Regex Unit();

    [GeneratedRegex("(Pseudo|Web).Mercator", RegexOptions.IgnoreCase)]
    private static partial Regex WebMercator();
}
