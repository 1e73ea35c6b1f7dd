using System.Globalization;

namespace FieldKit.Gateway.Mqtt.Outside;

/// <summary>
/// Tells a broker's backlog from live traffic. The gateway keeps writing to itself; a broker delivers in order, so
/// whatever follows a marker was published after that marker was.
/// </summary>
internal sealed class BacklogMarker(TimeProvider clock)
{
    public static readonly TimeSpan Period = TimeSpan.FromSeconds(2);

    /// <summary>What arrives is live while it is known to be no older than this.</summary>
    public static readonly TimeSpan MostLag = TimeSpan.FromSeconds(10);

    /// <summary>A marker of an earlier connection is backlog itself.</summary>
    private readonly string _nonce = $"{Guid.NewGuid():N} ";
    private long _returned = long.MinValue;

    public bool IsLive => Volatile.Read(ref _returned) is var sent and not long.MinValue && clock.GetElapsedTime(sent) < MostLag;

    public string Next() => _nonce + clock.GetTimestamp().ToString(CultureInfo.InvariantCulture);

    public void Returned(string marker)
    {
        if (marker.StartsWith(_nonce, StringComparison.Ordinal)
            && long.TryParse(marker.AsSpan(_nonce.Length), CultureInfo.InvariantCulture, out var sent)
            && sent <= clock.GetTimestamp())
        {
            Volatile.Write(ref _returned, Math.Max(sent, _returned));
        }
    }
}
