using System.Text;

namespace FieldKit.Shared.Input;

/// <summary>What the user has said of a table, to settle what its content leaves open.</summary>
internal sealed record TableFormat
{
    public DecimalMark? Decimal { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>For text that is not Unicode.</summary>
    public Encoding? CodePage { get; init; }

    /// <summary>Of lengths whose header and cell name none.</summary>
    public LengthUnit Unit { get; init; } = LengthUnit.Metre;

    /// <summary>Words an option and its value as the user must give them; by default on the command line.</summary>
    public Func<string, string, string> Setting { get; init; } = (option, value) => $"--{option} {value}";
}
