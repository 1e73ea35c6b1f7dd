namespace FieldKit.Gateway.Storage.Packing;

/// <summary>A measurement as a whole number.</summary>
internal static class Hundredths
{
    // Past this, as from a broken probe, the number's own bits are kept. They are far above any count of hundredths.
    private const double Largest = 1e15;

    /// <summary>Null for no number.</summary>
    public static long? Of(double? value) => value switch
    {
        not { } => null,
        { } number when !double.IsFinite(number) => null,
        { } number when Math.Abs(number) < Largest => (long)Math.Round(Math.Round(number, 2) * 100),
        { } number => Math.Sign(number) * BitConverter.DoubleToInt64Bits(Math.Abs(number)),
    };

    public static double Value(long code) =>
        Math.Abs(code) <= Largest * 100 ? code / 100.0 : Math.Sign(code) * BitConverter.Int64BitsToDouble(Math.Abs(code));
}
