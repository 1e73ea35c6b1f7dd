namespace FieldKit.Shared.Input;

internal enum ColumnKind
{
    Text,
    Number,

    /// <summary>Read in metres.</summary>
    Length,

    /// <summary>Read in °C.</summary>
    Temperature,

    /// <summary>Seconds, or a date and time.</summary>
    Time,
}

/// <summary>A column that a reader of a <see cref="Table"/> wants, under any of its names; the earlier name wins.</summary>
internal sealed class Column(ColumnKind kind, string[] names, bool required = true)
{
    public ColumnKind Kind => kind;

    public string Name => names[0];

    public IReadOnlyList<string> Names => names;

    public bool IsRequired => required;

    public static Column Text(params string[] names) => new(ColumnKind.Text, names);

    public static Column Number(params string[] names) => new(ColumnKind.Number, names);

    public static Column Length(params string[] names) => new(ColumnKind.Length, names);

    public static Column Temperature(params string[] names) => new(ColumnKind.Temperature, names);

    public static Column Time(params string[] names) => new(ColumnKind.Time, names);

    public Column Optional() => new(kind, names, required: false);
}
