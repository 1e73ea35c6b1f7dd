using System.IO.Compression;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Importing;

/// <summary>The files of a folder or a zip archive, by their bare names. Nothing is unpacked to disk.</summary>
internal sealed class Bundle(string source, Dictionary<string, Func<int, byte[]>> files)
{
    public IEnumerable<string> Names => files.Keys;

    public static Bundle OfFolder(string folder)
    {
        var files = new Dictionary<string, Func<int, byte[]>>(StringComparer.OrdinalIgnoreCase);
        foreach (var path in Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Order(StringComparer.Ordinal))
        {
            files.TryAdd(Path.GetFileName(path), mostMegabytes => InputFile.Read(path, mostMegabytes));
        }

        return new Bundle(folder, files);
    }

    public static Bundle OfZip(byte[] bytes, string source)
    {
        var files = new Dictionary<string, Func<int, byte[]>>(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in Guarded(() => new ZipArchive(new MemoryStream(bytes)).Entries, source))
        {
            // macOS adds a "._" companion for each file.
            var name = entry.FullName.Split('/', '\\')[^1];
            if (!name.StartsWith("._", StringComparison.Ordinal))
            {
                files.TryAdd(name, mostMegabytes => Guarded(() => Unpack(entry, $"{source}/{name}", mostMegabytes), source));
            }
        }

        return new Bundle(source, files);
    }

    public bool Has(string name) => files.ContainsKey(name);

    public string SourceOf(string name) => Path.Join(source, name);

    public byte[] Read(string name, int mostMegabytes) => files[name](mostMegabytes);

    private static byte[] Unpack(ZipArchiveEntry entry, string source, int mostMegabytes)
    {
        InputFile.CheckSize(entry.Length, source, mostMegabytes);
        using var stream = entry.Open();
        return InputFile.Read(stream, source, mostMegabytes);
    }

    private static T Guarded<T>(Func<T> read, string source)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or NotSupportedException
            or ArgumentException)
        {
            throw new InputException(source, "the archive is damaged or has a password; unpack it and import what it holds");
        }
    }
}
