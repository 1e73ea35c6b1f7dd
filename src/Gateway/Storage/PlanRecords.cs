using System.Globalization;
using System.IO.Compression;
using System.Text;
using FieldKit.Gateway.Storage.Packing;
using FieldKit.Shared.Input;

namespace FieldKit.Gateway.Storage;

/// <summary>Keeps the versions of the plan as compressed records of the state.</summary>
internal static class PlanRecords
{
    private const string Kind = "$plan";

    // They all stay in memory. The newest is kept whatever its size.
    private const int MostVersions = 100;
    private const int MostBytes = 8 << 20;

    /// <summary>Oldest first.</summary>
    public static List<PlanVersion> Versions(StateRecords state) =>
        [.. state.OfKind(Kind).Select(Describe).OrderBy(plan => plan.Version)];

    public static string? Read(StateRecords state, int version)
    {
        if (state.Find(Kind, KeyOf(version)) is not { } value)
        {
            return null;
        }

        var reader = new ByteReader(value);
        _ = (reader.Number(), reader.Text());
        using var text = new StreamReader(
            new DeflateStream(new MemoryStream(reader.Bytes().ToArray()), CompressionMode.Decompress));
        return text.ReadToEnd();
    }

    public static byte[] Compress(string json, DateTimeOffset time, string source)
    {
        using var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, CompressionLevel.Optimal))
        {
            deflate.Write(Encoding.UTF8.GetBytes(json));
        }

        var writer = new ByteWriter();
        writer.Number(time.ToUnixTimeMilliseconds());
        writer.Text(source);
        writer.Bytes(packed.ToArray());
        return writer.Length <= StateRecord.MostBytes
            ? writer.Written.ToArray()
            : throw new InputException(
                source, $"the plan is too large to keep: over {StateRecord.MostBytes >> 20} MB when compressed");
    }

    /// <summary>The records that add a version and remove those for which there is no more room.</summary>
    public static IEnumerable<StateRecord> Add(StateRecords state, byte[] compressed)
    {
        var earlier = Versions(state).Select(plan => plan.Version).Reverse().ToList();
        yield return new StateRecord(Kind, KeyOf(earlier.FirstOrDefault() + 1), compressed);

        var (count, bytes) = (1, (long)compressed.Length);
        foreach (var key in earlier.Select(KeyOf))
        {
            count++;
            bytes += state.Find(Kind, key)!.Length;
            if (count > MostVersions || bytes > MostBytes)
            {
                yield return new StateRecord(Kind, key, null);
            }
        }
    }

    private static string KeyOf(int version) => version.ToString(CultureInfo.InvariantCulture);

    private static PlanVersion Describe(StateRecord record)
    {
        var reader = new ByteReader(record.Value);
        var version = int.Parse(record.Key, CultureInfo.InvariantCulture);
        return new PlanVersion(version, DateTimeOffset.FromUnixTimeMilliseconds(reader.Number()), reader.Text());
    }
}
