using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Schedules;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Scheduling;

/// <summary>In every slot in which the zone has k, at least <paramref name="Need"/> of these sensors are awake.</summary>
/// <param name="Zone">The zone.</param>
/// <param name="At">The point that asks for it.</param>
/// <param name="Need">What is left of k after the mains sensors.</param>
/// <param name="Sensors">Sorted indices of battery sensors.</param>
/// <param name="Kind">Where it comes from.</param>
internal sealed record DutyRow(Zone Zone, Point3 At, int Need, int[] Sensors, DutyRowKind Kind)
{
    /// <summary>Only such rows may prove a bound.</summary>
    public bool IsCertain => Kind != DutyRowKind.Undecided;

    /// <summary>
    /// The awake slots that its sensors can give, and those it needs, to have k in <paramref name="covered"/> of
    /// <paramref name="slots"/> slots. At best those are the first ones, before any always-on battery is empty.
    /// </summary>
    public (long Has, long Needs) Balance(IReadOnlyList<DutySensor> all, int slots, int covered)
    {
        var (has, needs) = (0L, (long)Need * covered);
        foreach (var sensor in Sensors.Select(index => all[index]).Where(sensor => !sensor.AlwaysOn))
        {
            has += Math.Min(covered, sensor.MostAwake(slots));
        }

        var lives = Sensors.Where(index => all[index].AlwaysOn).Select(index => Math.Min(covered, all[index].Budget));
        return (has + lives.OrderDescending().Take(Need).Sum(life => (long)life), needs);
    }

    public bool Supports(IReadOnlyList<DutySensor> all, int slots, int covered)
    {
        var (has, needs) = Balance(all, slots, covered);
        return has >= needs
            && (covered == 0 || Sensors.Count(index => all[index].Budget >= (all[index].AlwaysOn ? covered : 1)) >= Need);
    }

    /// <summary>The most slots, up to <paramref name="most"/>, for which its batteries and run limits suffice.</summary>
    public int Life(IReadOnlyList<DutySensor> all, Rests rests, int most) =>
        Largest(most, slots => Supports(all, slots, rests.Covered(slots)));

    /// <summary>The most slots, up to <paramref name="most"/>, in which it can have k under these rules.</summary>
    public int MostCovered(IReadOnlyList<DutySensor> all, DutyRules duty, int most) =>
        duty is { MinCoveredSlots: not null, Slots: { } slots }
            ? Largest(Math.Min(most, slots), covered => Supports(all, slots, covered))
            : Life(all, Rests.None, most);

    /// <summary>A schedule cut short is still one, so any length that fails bounds all the longer ones.</summary>
    private static int Largest(int most, Func<int, bool> fits)
    {
        var (low, high) = (fits(most) ? most : 0, most);
        while (high - low > 1)
        {
            var middle = low + (high - low) / 2;
            (low, high) = fits(middle) ? (middle, high) : (low, middle);
        }

        return low;
    }
}

internal enum DutyRowKind
{
    /// <summary>The sensors that cover a point.</summary>
    Point,

    /// <summary>The sensors that cover all of a cell which the proof could not decide. It may ask too much.</summary>
    Undecided,

    /// <summary>Sensors of which one lies on every radio route from the point.</summary>
    Route,
}
