using System.Text;
using FieldKit.Shared.Input;

namespace FieldKit.Shared.Output;

/// <summary>Writes a command's output whole or not at all, so that a failure leaves the old file as it was.</summary>
internal static class OutputFile
{
    /// <summary>Refuses a path that cannot take a file, before a long search is spent on it.</summary>
    public static void CheckPlace(string path)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException(path, "the output needs the name of a file, not of a folder");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new InputException(path, "its folder does not exist");
        }
    }

    public static void Write(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static void Write(string path, Action<Stream> write)
    {
        CheckPlace(path);
        try
        {
            // Renaming over /dev/null or /dev/stdout would replace the device.
            if (Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd")
            {
                using var device = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
                write(device);
                return;
            }

            var file = new FileInfo(path);
            Replace(file.LinkTarget is null ? path : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName, write);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"it cannot be written: {failure.Message}");
        }
    }

    private static void Replace(string path, Action<Stream> write)
    {
        var draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            using (var stream = new FileStream(draft, FileMode.Create, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
