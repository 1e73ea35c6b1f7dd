namespace FieldKit.Gateway.Storage;

internal static partial class StoreLog
{
    [LoggerMessage(LogLevel.Error, "The file {Path} is damaged and is set aside: {Cause}")]
    public static partial void Damaged(ILogger log, string path, string cause);

    [LoggerMessage(LogLevel.Warning, "Dropped {Path} to keep room on the disk")]
    public static partial void Dropped(ILogger log, string path);
}
