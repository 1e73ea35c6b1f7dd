namespace FieldKit.Shared.Input;

/// <summary>Reads a user's file whole, up to a stated size.</summary>
internal static class InputFile
{
    private const int Megabyte = 1 << 20;

    public static byte[] Read(string path, int mostMegabytes)
    {
        if (Directory.Exists(path))
        {
            throw new InputException(path, "it is a folder; name a file");
        }

        try
        {
            // Sharing lets a file be read while a spreadsheet program still has it open.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            CheckSize(stream.CanSeek ? stream.Length : 0, path, mostMegabytes);
            if (!stream.CanSeek || stream.Length == 0)
            {
                return Read(stream, path, mostMegabytes);
            }

            var bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            return bytes;
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(path, "there is no such file");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"it cannot be read: {failure.Message}");
        }
    }

    /// <summary>For a pipe or a member of an archive, whose length is not known or not to be trusted.</summary>
    public static byte[] Read(Stream stream, string source, int mostMegabytes)
    {
        using var all = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; (count = stream.Read(buffer)) > 0;)
        {
            CheckSize(all.Length + count, source, mostMegabytes);
            all.Write(buffer, 0, count);
        }

        return all.ToArray();
    }

    public static void CheckSize(long bytes, string source, int mostMegabytes)
    {
        if (bytes > (long)mostMegabytes * Megabyte)
        {
            throw new InputException(source, $"it is larger than the limit of {mostMegabytes} MB for this kind of file");
        }
    }

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\u0003\u0004"u8);
}
