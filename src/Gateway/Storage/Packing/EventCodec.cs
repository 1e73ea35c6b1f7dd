namespace FieldKit.Gateway.Storage.Packing;

/// <summary>An event as bytes, the same in the journal and the archive.</summary>
internal static class EventCodec
{
    public static void Write(ByteWriter writer, StoredEvent entry)
    {
        writer.Number(entry.Id);
        writer.Number(entry.Time.ToUnixTimeMilliseconds());
        writer.Text(entry.Type);
        writer.Text(entry.Json);
    }

    public static StoredEvent Read(ref ByteReader reader) =>
        new(reader.Number(), DateTimeOffset.FromUnixTimeMilliseconds(reader.Number()), reader.Text(), reader.Text());
}
