namespace FieldKit.Planner.Importing.Ifc;

/// <summary>
/// A space's shape, or a value that leads to it, is not what the schema promises or is of a kind that is not read.
/// </summary>
internal sealed class UnreadableShapeException(string reason) : Exception(reason);

/// <summary>An entity, a list, a typed value or a scalar of a STEP file. Indexing follows references.</summary>
internal sealed class StepValue
{
    public static StepValue Unset { get; } = new();

    /// <summary>Of an entity; 0 for any other value.</summary>
    public long Id { get; init; }

    /// <summary>Of an entity or a typed value, in capitals.</summary>
    public string Type { get; init; } = "";

    /// <summary>A string, or the name of an enumeration's member.</summary>
    public string? Text { get; init; }

    public double? Scalar { get; init; }

    public StepValue[] Parts { get; init; } = [];

    /// <summary>Set on a reference, whose target is <see cref="Id"/>.</summary>
    public StepFile? File { get; init; }

    public bool IsSet => this != Unset;

    public double Number =>
        Scalar ?? (Parts is [{ Scalar: { } typed }] ? typed : throw new UnreadableShapeException("a number is missing"));

    public IEnumerable<StepValue> Items => Parts.Select((_, index) => this[index]);

    public StepValue this[int index] => index >= Parts.Length ? Unset : Parts[index].File?.Find(Parts[index].Id) ?? Parts[index];

    public UnreadableShapeException Unsupported() => new(Type.Length > 0 ? $"{Type} is not supported" : "a part is missing");
}
