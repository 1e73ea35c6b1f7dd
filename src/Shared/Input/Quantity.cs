namespace FieldKit.Shared.Input;

/// <summary>Units beside the numbers of a table: in a header, a row of their own, or the cell.</summary>
internal static class Quantity
{
    public static bool IsUnit(string unit) =>
        Enum.GetValues<ColumnKind>().Any(kind => kind != ColumnKind.Text && Convert(0, unit, kind) is not null);

    /// <summary>Cuts "21.5 °C" into its number and its unit.</summary>
    public static (string Number, string? Unit) Split(string cell)
    {
        var end = cell.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return end > 0 && end < cell.Length && cell[end..].Trim() is var unit && IsUnit(unit)
            ? (cell[..end], unit)
            : (cell, null);
    }

    /// <summary>The value in metres, °C, seconds or percent; null if the unit does not measure this kind of thing.</summary>
    public static double? Convert(double value, string unit, ColumnKind kind) => (kind, Plain(unit)) switch
    {
        (ColumnKind.Length, _) => LengthUnit.Find(unit)?.ToMetres(value),
        (ColumnKind.Temperature, "c" or "celsius" or "℃") => value,
        (ColumnKind.Temperature, "f" or "fahrenheit" or "℉") => Math.Round((value - 32) / 1.8, 6),
        (ColumnKind.Temperature, "k" or "kelvin") => Math.Round(value - 273.15, 6),
        (ColumnKind.Time, "s" or "sec" or "secs" or "seconds" or "utc" or "unix" or "epoch") => value,
        (ColumnKind.Time, "ms" or "milliseconds") => value / 1000,
        (ColumnKind.Time, "min" or "minutes") => value * 60,
        (ColumnKind.Time, "h" or "hours") => value * 3600,
        (ColumnKind.Number, "%" or "pct" or "percent" or "dbm") => value,
        _ => null,
    };

    private static string Plain(string unit) =>
        unit.ToLowerInvariant().Replace("degrees", "").Replace("deg", "").Trim('°', 'º', ' ', '.');
}
