using System.Collections.Immutable;
using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage;

/// <summary>A value of the state, or with a null value its removal.</summary>
internal sealed record StateRecord(string Kind, string Key, byte[]? Value)
{
    /// <summary>A LiteDB document holds 16 MB.</summary>
    public const int MostBytes = 15 << 20;

    public static StateRecord Read(ref ByteReader reader) =>
        new(reader.Text(), reader.Text(), reader.Number() == 0 ? null : reader.Bytes().ToArray());

    public void Write(ByteWriter writer)
    {
        writer.Text(Kind);
        writer.Text(Key);
        writer.Number(Value is null ? 0 : 1);
        if (Value is not null)
        {
            writer.Bytes(Value);
        }
    }
}

/// <summary>The whole state at one moment. Kinds that start with <c>$</c> are the store's own.</summary>
internal sealed class StateRecords(ImmutableDictionary<(string Kind, string Key), byte[]> values)
{
    public static StateRecords Empty { get; } = new([]);

    public IEnumerable<StateRecord> All => values.Select(pair => new StateRecord(pair.Key.Kind, pair.Key.Key, pair.Value));

    public byte[]? Find(string kind, string key) => values.GetValueOrDefault((kind, key));

    public IEnumerable<StateRecord> OfKind(string kind) => All.Where(record => record.Kind == kind);

    /// <summary>Whether the record would change nothing.</summary>
    public bool Holds(StateRecord record) => Find(record.Kind, record.Key) is { } value
        ? record.Value is not null && value.AsSpan().SequenceEqual(record.Value)
        : record.Value is null;

    /// <summary>The records that turn an earlier state into this one.</summary>
    public List<StateRecord> ChangesSince(StateRecords earlier) =>
    [
        .. All.Where(record => !earlier.Holds(record)),
        .. earlier.All.Where(record => Find(record.Kind, record.Key) is null).Select(record => record with { Value = null }),
    ];

    public StateRecords With(StateRecord record) => record.Value is null
        ? new(values.Remove((record.Kind, record.Key)))
        : new(values.SetItem((record.Kind, record.Key), record.Value));
}
