using System.CommandLine;
using System.IO.Compression;
using FieldKit.Gateway.Configuration;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Output;

namespace FieldKit.Gateway.Storage.Backups;

internal static class BackupCommands
{
    public static Command Backup()
    {
        var output = new Option<string>("--output", "-o")
        {
            Description = "The zip file; it will hold secrets",
            HelpName = "FILE",
            Required = true,
        };
        var command = new Command("backup", "Copies the data folder into one file, also while the gateway runs.") { output };
        var options = RunOptions.AddTo(command, "data");
        command.SetAction((parsed, cancellation) =>
        {
            var (folder, path) = (options.Read(parsed).DataFolder(), parsed.GetRequiredValue(output));
            return Task.FromResult(DataFolder.Guard(folder, () =>
            {
                var files = WriteBackup(folder, path, cancellation);
                parsed.InvocationConfiguration.Error.WriteLine($"Backed up {files:N0} files from {folder} to {path}.");
                return ExitStatus.GoalMet;
            }));
        });
        return command.WithExamples("fieldkit-gateway backup --data /var/lib/fieldkit -o /media/usb/fieldkit.zip");
    }

    public static Command Restore()
    {
        var file = new Argument<string>("BACKUP") { Description = "A file that 'backup' wrote" };
        var command = new Command("restore", "Checks a backup and unpacks it into a new or empty data folder.") { file };
        var options = RunOptions.AddTo(command, "data");
        command.SetAction((parsed, cancellation) =>
        {
            var folder = options.Read(parsed).DataFolder();
            return Task.FromResult(DataFolder.Guard(folder, () =>
            {
                var manifest = Restoration.Restore(parsed.GetRequiredValue(file), folder, cancellation);
                parsed.InvocationConfiguration.Error.WriteLine(
                    $"Restored {manifest.Files.Count:N0} files to {folder}, as of {manifest.Created.UtcDateTime:u}.");
                return ExitStatus.GoalMet;
            }));
        });
        return command.WithExamples("fieldkit-gateway restore /media/usb/fieldkit.zip --data /var/lib/fieldkit");
    }

    private static int WriteBackup(string folder, string path, CancellationToken cancellation)
    {
        var disk = DataFolder.Find(folder);
        DataFolder.CheckOutside(path, folder);
        var files = 0;
        OutputFile.Write(path, stream =>
        {
            CloseToOthers(stream);
            using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            files = DataFolder.Guard(
                folder, () => new Backup(folder, disk, zip, cancellation).Write(TimeProvider.System.GetUtcNow()));
        });
        return files;
    }

    private static void CloseToOthers(Stream stream)
    {
        try
        {
            if (!OperatingSystem.IsWindows() && stream is FileStream file
                && !file.Name.StartsWith("/dev/", StringComparison.Ordinal))
            {
                File.SetUnixFileMode(file.SafeFileHandle, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            }
        }
        catch (Exception failure) when (failure is UnauthorizedAccessException or IOException)
        {
            // A USB stick's file system has no modes.
        }
    }
}
