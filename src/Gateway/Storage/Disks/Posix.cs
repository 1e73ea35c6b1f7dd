using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace FieldKit.Gateway.Storage.Disks;

/// <summary>What .NET lacks for files that must last.</summary>
internal static class Posix
{
    private const int ReadOnly = 0;
    private const int Interrupted = 4;
    private const int NotSupportedHere = 22;
    private const int FileTooLarge = 25;
    private const nint Ignore = 1;

    /// <summary>Makes a write past the limit on a file's size fail like any other, instead of ending the process.</summary>
    public static void SurviveFileSizeLimit()
    {
        if (!OperatingSystem.IsWindows())
        {
            _ = Signal(FileTooLarge, Ignore);
        }
    }

    /// <summary>Unlike fsync it leaves the file's times unwritten, which spares the file system's own journal.</summary>
    public static void SyncData(SafeFileHandle file)
    {
        if (!OperatingSystem.IsLinux())
        {
            RandomAccess.FlushToDisk(file);
            return;
        }

        while (DataSync(file) != 0)
        {
            if (Marshal.GetLastPInvokeError() != Interrupted)
            {
                throw new IOException($"The disk refused to sync: {Marshal.GetLastPInvokeErrorMessage()}");
            }
        }
    }

    /// <summary>Makes the names in a folder outlast a power cut.</summary>
    public static void SyncFolder(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        var descriptor = Open(Encoding.UTF8.GetBytes(path + '\0'), ReadOnly);
        if (descriptor < 0)
        {
            throw new IOException($"{Marshal.GetLastPInvokeErrorMessage()}: '{path}'");
        }

        using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
        if (Sync(folder) != 0 && Marshal.GetLastPInvokeError() != NotSupportedHere)
        {
            throw new IOException($"{Marshal.GetLastPInvokeErrorMessage()}: '{path}'");
        }
    }

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint Signal(int signal, nint handler);

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static extern int Sync(SafeFileHandle file);

    [DllImport("libc", EntryPoint = "fdatasync", SetLastError = true)]
    private static extern int DataSync(SafeFileHandle file);
}
