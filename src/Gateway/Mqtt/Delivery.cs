using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Mqtt;

/// <summary>The service, as the transport sees it.</summary>
internal interface IMqttHost
{
    /// <summary>Whether the journal can be written. When it can again, senders are made to repeat what was withheld.</summary>
    bool CanStore { get; }

    /// <summary>
    /// Takes what one message said. Its sender is not read again until this completes, so a short queue that makes
    /// its writers wait in turn keeps a noisy sender from delaying the others. Called from many threads.
    /// </summary>
    ValueTask ReceiveAsync(Delivery delivery);
}

/// <summary>What one message said, and the means to answer its sender. Any thread may answer; it never blocks.</summary>
internal sealed class Delivery(IReadOnlyList<Observation> observations, Receipt? receipt = null)
{
    public IReadOnlyList<Observation> Observations => observations;

    /// <summary>It arrived together with its sender's last one, and does not wait for a turn of its own.</summary>
    public bool SharesTurn { get; init; }

    /// <summary>Whether the sender waits for <see cref="Acknowledge"/> or <see cref="Withhold"/>.</summary>
    public bool AwaitsAcknowledgement => receipt is not null;

    /// <summary>The sender is publishing back to back, so the journal should sync at once.</summary>
    public bool IsUrgent => receipt is { IsUrgent: true };

    /// <summary>Its readings are synced, or there was nothing to store.</summary>
    public void Acknowledge() => receipt?.Settle(ReceiptState.Acknowledged);

    /// <summary>Its readings will never be stored.</summary>
    public void Withhold() => receipt?.Settle(ReceiptState.Withheld);
}
