namespace FieldKit.Gateway.Mqtt;

internal enum ReceiptState
{
    Pending,
    Acknowledged,
    Withheld,
}

/// <summary>The acknowledgement that is owed for one message.</summary>
internal sealed class Receipt(ReceiptQueue queue, Action<bool> send, bool isUrgent)
{
    public bool IsUrgent => isUrgent;

    public ReceiptState State { get; set; }

    public void Send(bool isLast) => send(isLast);

    public void Settle(ReceiptState state) => queue.Settle(this, state);
}

/// <summary>The acknowledgements owed on one connection. MQTT wants them in the order of their messages.</summary>
internal sealed class ReceiptQueue(TimeProvider clock)
{
    /// <summary>There are no more packet identifiers than this. Past it the oldest acknowledgement is withheld.</summary>
    public const int Capacity = ushort.MaxValue;

    /// <summary>
    /// A sender whose last run of messages was this long works through queues, so the first of its next run does not wait.
    /// </summary>
    public const int LongRun = 8;

    /// <summary>A message this soon after the last message or acknowledgement is sent back to back.</summary>
    private static readonly TimeSpan BackToBack = TimeSpan.FromMilliseconds(100);

    private readonly Lock _lock = new();
    private readonly Queue<Receipt> _owed = new();
    private long? _lastActive;
    private long _run;

    /// <summary>Whether the sender still holds a message that will never be acknowledged on this connection.</summary>
    public bool HasWithheld { get; private set; }

    /// <summary><paramref name="send"/> is told whether no other is owed. It runs under a lock, and must not block.</summary>
    public Receipt Add(Action<bool> send)
    {
        lock (_lock)
        {
            if (_owed.Count == Capacity)
            {
                Settle(_owed.Peek(), ReceiptState.Withheld);
            }

            var now = clock.GetTimestamp();
            var follows = _lastActive is { } last && clock.GetElapsedTime(last, now) < BackToBack;
            var receipt = new Receipt(this, send, isUrgent: follows || _run >= LongRun);
            (_lastActive, _run) = (now, follows ? _run + 1 : 1);
            _owed.Enqueue(receipt);
            return receipt;
        }
    }

    public void Settle(Receipt receipt, ReceiptState state)
    {
        lock (_lock)
        {
            if (receipt.State != ReceiptState.Pending)
            {
                return;
            }

            receipt.State = state;
            HasWithheld |= state == ReceiptState.Withheld;
            while (_owed.TryPeek(out var first) && first.State != ReceiptState.Pending)
            {
                _owed.Dequeue();
                if (first.State == ReceiptState.Acknowledged)
                {
                    _lastActive = clock.GetTimestamp();
                    first.Send(isLast: _owed.Count == 0);
                }
            }
        }
    }
}
