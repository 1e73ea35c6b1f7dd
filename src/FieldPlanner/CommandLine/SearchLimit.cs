namespace FieldKit.Planner.CommandLine;

/// <summary>When a search stops: after a fixed amount of work, or with <c>--time</c> by the clock; and on Ctrl+C.</summary>
internal sealed class SearchLimit(TimeSpan? allowed, TimeProvider clock, CancellationToken interrupted)
{
    private readonly long started = clock.GetTimestamp();

    /// <summary>No clock and no interruption: the search's own count of work ends it.</summary>
    public static SearchLimit FixedWork { get; } = new(null, TimeProvider.System, CancellationToken.None);

    /// <summary>Whether the clock ends the search. If not, it must count its work, so that its result repeats.</summary>
    public bool IsTimed => allowed is not null;

    public CancellationToken Interrupted => interrupted;

    /// <summary>Null without <c>--time</c>; never negative.</summary>
    public TimeSpan? Remaining => allowed is { } time
        ? TimeSpan.FromTicks(Math.Max(0, (time - clock.GetElapsedTime(started)).Ticks))
        : null;

    public bool IsReached => interrupted.IsCancellationRequested || Remaining == TimeSpan.Zero;

    public static SearchLimit Seconds(double seconds) =>
        new(TimeSpan.FromSeconds(seconds), TimeProvider.System, CancellationToken.None);

    /// <summary>A limit for one stage, which may use this share of the time that remains.</summary>
    public SearchLimit Share(double share) => new(Remaining * Math.Min(1, share), clock, interrupted);

    /// <summary>A limit that leaves this long for what follows, but no more than half of the time that remains.</summary>
    public SearchLimit Leaving(TimeSpan reserve) =>
        Remaining is { Ticks: > 0 } left ? Share(Math.Max(0.5, 1 - reserve / left)) : this;
}
