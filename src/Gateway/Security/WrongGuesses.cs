using System.Net;

namespace FieldKit.Gateway.Security;

/// <summary>Counts wrong credentials from each address, on both ports together. Thread-safe.</summary>
internal sealed class WrongGuesses(TimeProvider clock)
{
    public const int MostInWindow = 10;

    /// <summary>Past this many addresses in one window, the rest share one count.</summary>
    private const int MostAddresses = 4096;

    private readonly Lock _counting = new();
    private readonly Dictionary<IPAddress, (long Since, int Count)> _counts = [];
    private long _total;

    public static TimeSpan Window { get; } = TimeSpan.FromMinutes(1);

    public long Total => Interlocked.Read(ref _total);

    public bool IsOverLimit(IPAddress? from)
    {
        lock (_counting)
        {
            return Current(KeyOf(from)).Count >= MostInWindow;
        }
    }

    public void Count(IPAddress? from)
    {
        Interlocked.Increment(ref _total);
        lock (_counting)
        {
            if (_counts.Count >= MostAddresses)
            {
                foreach (var (address, _) in _counts.Where(entry => clock.GetElapsedTime(entry.Value.Since) >= Window))
                {
                    _counts.Remove(address);
                }
            }

            var key = KeyOf(from);
            var (since, count) = Current(key);
            _counts[key] = (since, count + 1);
        }
    }

    private IPAddress KeyOf(IPAddress? from)
    {
        var address = from is { IsIPv4MappedToIPv6: true } ? from.MapToIPv4() : from;
        return address is not null && (_counts.Count < MostAddresses || _counts.ContainsKey(address)) ? address : IPAddress.None;
    }

    private (long Since, int Count) Current(IPAddress key) =>
        _counts.TryGetValue(key, out var entry) && clock.GetElapsedTime(entry.Since) < Window
            ? entry
            : (clock.GetTimestamp(), 0);
}
