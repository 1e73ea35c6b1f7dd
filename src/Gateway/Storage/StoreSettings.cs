namespace FieldKit.Gateway.Storage;

/// <summary>How much history the store keeps.</summary>
internal sealed record StoreSettings
{
    /// <summary>How long single readings are kept.</summary>
    public int KeepDays { get; init; } = 400;

    /// <summary>How long hourly summaries and events are kept.</summary>
    public int KeepSummaryDays { get; init; } = 3_660;

    /// <summary>Past this size of the history the oldest period is dropped; null sets no limit.</summary>
    public long? MaxBytes { get; init; }

    /// <summary>With less free space the oldest period is dropped; null is a tenth of the disk, at most 500 MB.</summary>
    public long? ReserveBytes { get; init; }
}
