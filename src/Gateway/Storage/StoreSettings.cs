namespace FieldKit.Gateway.Storage;

/// <summary>How much history the store keeps.</summary>
internal sealed record StoreSettings
{
    public const long Megabyte = 1_000_000;

    /// <summary>How long single readings are kept.</summary>
    public int KeepDays { get; init; } = 400;

    /// <summary>How long hourly summaries and events are kept.</summary>
    public int KeepSummaryDays { get; init; } = 3_660;

    /// <summary>Past this size of the history the oldest period is dropped; null sets no limit.</summary>
    public double? MaxMegabytes { get; init; }

    /// <summary>With less free space the oldest period is dropped; null is a tenth of the disk, at most 500 MB.</summary>
    public double? ReserveMegabytes { get; init; }

    /// <summary>The free bytes to keep on a disk of that size.</summary>
    public long ReserveOf(long diskBytes) => (long)(ReserveMegabytes * Megabyte ?? Math.Min(500 * Megabyte, diskBytes / 10));

    /// <summary>What is wrong with these settings.</summary>
    public IEnumerable<string> Faults()
    {
        if (KeepDays < 1)
        {
            yield return "keep_days must be at least 1";
        }

        if (KeepSummaryDays < KeepDays)
        {
            yield return $"keep_summary_days ({KeepSummaryDays}) must be at least keep_days ({KeepDays})";
        }

        if (MaxMegabytes <= 0)
        {
            yield return "max_megabytes must be above 0; leave it out for no limit";
        }

        if (ReserveMegabytes < 0)
        {
            yield return "reserve_megabytes cannot be negative";
        }
    }
}
