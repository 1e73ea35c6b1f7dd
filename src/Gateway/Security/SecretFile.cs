using System.Diagnostics;
using System.Text;
using FieldKit.Gateway.Storage.Disks;

namespace FieldKit.Gateway.Security;

/// <summary>Writes a file that only the owner of its folder can read, whole or not at all.</summary>
internal static class SecretFile
{
    public static void Write(string path, string text)
    {
        var draft = path + ".tmp";
        File.Delete(draft);
        using (var stream = Open(draft, FileMode.CreateNew))
        {
            stream.Write(Encoding.UTF8.GetBytes(text));
            stream.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);
        Posix.SyncFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    /// <summary>Opens the file for this process alone.</summary>
    public static FileStream Open(string path, FileMode mode)
    {
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.Write, Share = FileShare.None };
        if (OperatingSystem.IsWindows())
        {
            return new FileStream(path, options);
        }

        var isNew = !File.Exists(path);
        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var stream = new FileStream(path, options);
        if (isNew && Environment.IsPrivilegedProcess && OperatingSystem.IsLinux())
        {
            // Written under sudo, the file would be closed to the service's own user.
            var file = Path.GetFullPath(path);
            using var chown = Process.Start("chown", ["--no-dereference", $"--reference={Path.GetDirectoryName(file)}", file]);
            chown.WaitForExit();
        }

        return stream;
    }
}
