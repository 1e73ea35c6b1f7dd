using FieldKit.Gateway.Monitoring;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Duties;

/// <summary>Knows which slot of the schedule is running. It counts monotonic time, so setting the clock moves nothing.</summary>
internal sealed class ScheduleFollower(LiveSite site)
{
    private readonly Dictionary<LiveZone, bool> _gaps = [];
    private HashSet<string> _awake = [];
    private double _startedAt;

    /// <summary>Another slot or schedule has begun, or the schedule has ended.</summary>
    public event Action? Turned;

    /// <summary>The last one given, which may have run out.</summary>
    public WakeSchedule? Schedule { get; private set; }

    /// <summary>Null with no schedule, and past its end.</summary>
    public int? Slot { get; private set; }

    public double Elapsed => site.Now - _startedAt;

    public double SlotSeconds => site.Plan.Duty.SlotHours * Timeline.Hour;

    public double NextDue => Slot is { } slot ? StartOf(slot + 1) : Timeline.Never;

    public WakeSchedule? Dated => Schedule is null ? null : Schedule with { StartsAt = site.Time.ToWall(_startedAt) };

    public bool Wants(LivePosition position) => _awake.Contains(position.Id);

    /// <summary>How much longer the schedule has it awake.</summary>
    public double AwakeSecondsLeft(LivePosition position) => SpellsLeft(position).Sum(spell => spell.End - spell.Start);

    /// <summary>When it will have been awake for that long: by the schedule, and after its end without a break.</summary>
    public double AfterAwakeFor(LivePosition position, double seconds)
    {
        foreach (var (start, end) in SpellsLeft(position))
        {
            if (seconds < end - start)
            {
                return start + seconds;
            }

            seconds -= end - start;
        }

        return (Slot is null ? site.Now : StartOf(Schedule!.Slots)) + seconds;
    }

    /// <summary>Whether the operator allows gaps, and the schedule itself leaves this zone below k in this slot.</summary>
    public bool AllowsGapIn(LiveZone zone)
    {
        if (!site.Settings.AllowGaps || Slot is null || site.Plan.Duty is { MinCoveredSlots: null, MinCoveredZones: null })
        {
            return false;
        }

        if (!_gaps.TryGetValue(zone, out var gap))
        {
            _gaps[zone] = gap = !zone.Holds(zone.Zone.K, Wants);
        }

        return gap;
    }

    /// <summary>Takes up a schedule without announcing it, as after a restart.</summary>
    public void Resume(WakeSchedule? schedule, double elapsed)
    {
        (Schedule, _startedAt) = (schedule, site.Now - elapsed);
        site.PlanEdition++;
        Turn();
    }

    public void Start(WakeSchedule schedule)
    {
        Resume(schedule, schedule.StartsAt is { } start ? Math.Max(0, (site.Time.Wall - start).TotalSeconds) : 0);
        Announce("started", $"A schedule of {schedule.Slots} slots is in force.");
    }

    public void Drop(string why)
    {
        if (Schedule is not null)
        {
            Resume(null, 0);
            Announce("dropped", $"No schedule is in force. {why}");
        }
    }

    public void Advance()
    {
        if (site.Now >= NextDue)
        {
            Turn();
            if (Slot is null)
            {
                Announce("ended", "The schedule has run out; spare nodes now sleep by the plain rule.");
            }
        }
    }

    private double StartOf(int slot) => _startedAt + (slot * SlotSeconds);

    private IEnumerable<(double Start, double End)> SpellsLeft(LivePosition position) =>
        Slot is { } slot && Schedule!.Awake.TryGetValue(position.Id, out var ranges)
            ? ranges
                .Where(range => range.End > slot)
                .Select(range => (Math.Max(site.Now, StartOf(range.Start)), StartOf(range.End)))
            : [];

    private void Turn()
    {
        // The margin keeps rounding from finding the old slot at the very start of the new one.
        var slot = Math.Floor((Elapsed + 1e-6) / SlotSeconds);
        Slot = slot < Schedule?.Slots ? (int)slot : null;
        _awake = Slot is { } running ? [.. Schedule!.Awake.Keys.Where(id => Schedule.IsAwake(id, running))] : [];
        _gaps.Clear();
        site.Outbox.Urgent = true;
        Turned?.Invoke();
    }

    private void Announce(string state, string message)
    {
        site.Outbox.Tell(site.Outbox.Event(EventType.Schedule, message) with { State = state });
        site.Outbox.SaveNow();
    }
}
