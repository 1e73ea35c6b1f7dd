using FieldKit.Gateway.Monitoring;

namespace FieldKit.Gateway.Duties;

internal enum Order
{
    Sense,

    /// <summary>Sense and report more often, near heat.</summary>
    Hurry,
    Sleep,
}

/// <summary>What a node has been told, and how it has taken it.</summary>
internal sealed class Orders
{
    /// <summary>It has said <c>online</c>, so duties reach it.</summary>
    public bool TakesDuties { get; set; }

    public Order Current { get; set; }

    /// <summary>It has neither confirmed the current order nor acted on it.</summary>
    public bool Pending { get; set; }

    /// <summary>When it was last told to sleep.</summary>
    public double SleepSentAt { get; set; } = Timeline.LongAgo;

    public int ReadingsSinceSleepSent { get; set; }

    /// <summary>It has said that it sleeps, and nothing since.</summary>
    public bool SaidAsleep { get; set; }

    /// <summary>It went on reporting when told to sleep.</summary>
    public bool IgnoredSleep { get; set; }

    /// <summary>Until then an order to sleep may still be on its way, so nobody else may sleep on this node's account.</summary>
    public double InDoubtUntil { get; set; } = Timeline.LongAgo;
}
