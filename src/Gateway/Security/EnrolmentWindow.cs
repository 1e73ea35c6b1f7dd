namespace FieldKit.Gateway.Security;

/// <summary>The few minutes in which a node that is not known may sign in and keep its password. Thread-safe.</summary>
internal sealed class EnrolmentWindow(TimeProvider clock)
{
    public const int MostNodes = 1_000;

    public const int ShortestPassword = 8;

    private readonly Lock _changing = new();
    private long _openedAt;
    private TimeSpan _length;
    private int _admitted;

    public static TimeSpan Usual { get; } = TimeSpan.FromMinutes(5);

    public static TimeSpan Longest { get; } = TimeSpan.FromHours(2);

    /// <summary>Null while it is closed.</summary>
    public DateTimeOffset? ClosesAt
    {
        get
        {
            lock (_changing)
            {
                var left = _length - clock.GetElapsedTime(_openedAt);
                return left > TimeSpan.Zero && _admitted < MostNodes ? clock.GetUtcNow() + left : null;
            }
        }
    }

    public void Open(TimeSpan length)
    {
        lock (_changing)
        {
            (_openedAt, _length, _admitted) = (clock.GetTimestamp(), length, 0);
        }
    }

    public void Close() => Open(TimeSpan.Zero);

    public bool TryAdmit()
    {
        lock (_changing)
        {
            var isOpen = ClosesAt is not null;
            _admitted += isOpen ? 1 : 0;
            return isOpen;
        }
    }
}
