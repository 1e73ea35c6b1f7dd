using System.Security.Cryptography;
using System.Text.Json;

namespace FieldKit.Gateway.Storage.Backups;

/// <summary>The last entry of a backup: what it holds, with the SHA-256 of each file.</summary>
internal sealed record Manifest(int Format, DateTimeOffset Created, SortedDictionary<string, string> Files)
{
    public const string EntryName = "backup.json";

    /// <summary>What the names of the other entries start with.</summary>
    public const string FilesPrefix = "data/";

    public static JsonSerializerOptions Json { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Copies a stream, and returns the hash of what passed.</summary>
    public static string Copy(Stream from, Stream to, CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[64 << 10];
        while (from.Read(buffer, 0, buffer.Length) is > 0 and var count)
        {
            cancellation.ThrowIfCancellationRequested();
            hash.AppendData(buffer, 0, count);
            to.Write(buffer, 0, count);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
