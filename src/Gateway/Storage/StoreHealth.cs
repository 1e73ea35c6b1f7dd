namespace FieldKit.Gateway.Storage;

/// <summary>How the store is doing.</summary>
internal sealed record StoreHealth
{
    /// <summary>Why the disk cannot be written; null when it can.</summary>
    public string? Fault { get; init; }

    public bool Works => Fault is null;

    /// <summary>What somebody should look at although the store works: files set aside, a disk nearly full.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public long FreeBytes { get; init; }

    /// <summary>The size of the store's files.</summary>
    public long UsedBytes { get; init; }

    /// <summary>Appended and not yet synced.</summary>
    public long WaitingBytes { get; init; }

    /// <summary>Syncs of the journal since the start.</summary>
    public long Syncs { get; init; }

    /// <summary>Readings taken since the start, without repeats.</summary>
    public long Readings { get; init; }

    /// <summary>Readings turned away, and so never acknowledged, because too much was waiting for the disk.</summary>
    public long Refused { get; init; }
}
