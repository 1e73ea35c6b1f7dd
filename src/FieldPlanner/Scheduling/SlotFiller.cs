using FieldKit.Planner.CommandLine;
using FieldKit.Shared.Schedules;

namespace FieldKit.Planner.Scheduling;

/// <summary>
/// Fills slots in order within batteries and run limits, each with a proven and connected set. It follows a guide as far
/// as that goes, mending it where it must, and then spares the points with the least battery left over them.
/// What any method proposes passes through here as a guide, so every rota is valid.
/// </summary>
internal sealed class SlotFiller(DutyPart part, Rests rests, Random random)
{
    private readonly SlotCover cover = new(part);
    private readonly int[] left = [.. part.Members.Select(member => member.Budget)];
    private readonly int[] run = new int[part.Members.Length];
    private readonly Rota rota = new();

    /// <summary>A set is kept until about this share of the life left is used. Less lasts longer but needs more proofs.</summary>
    public double Stride { get; init; } = 1.0 / 8;

    /// <summary>How sharply the poorest rows are favoured.</summary>
    public double Focus { get; init; } = 8;

    /// <summary>The most sets that it makes up itself.</summary>
    public int MostSets { get; init; } = int.MaxValue;

    /// <summary>From this slot on, every slot is a rest.</summary>
    public int RestsFrom { get; init; } = int.MaxValue;

    /// <summary>The row at which the rota ended, if one did end it.</summary>
    public DutyRow? Blocked => cover.Blocked;

    /// <summary>Call it once. The rota ends at the goal, or where no set is found.</summary>
    public Rota Fill(Rota guide, int goal, SearchLimit limit)
    {
        foreach (var shift in guide.Cut(goal).Shifts)
        {
            for (var end = rota.Slots + shift.Slots; rota.Slots < end;)
            {
                if (limit.IsReached || Next(shift.Awake) is not { } awake)
                {
                    return rota;
                }

                Keep(awake, end - rota.Slots);
            }
        }

        // Under run limits a cycle of sets takes the place of one set.
        var cycle = part.Runs.Length > 0 ? part.Runs[0] + 1 : 1;
        for (var sets = 0; rota.Slots < goal && sets < MostSets; sets += cycle)
        {
            var end = (int)Math.Min(goal, rota.Slots + Math.Max(1, SetPrices() * Stride));
            var made = new List<int[]>();
            for (var i = 0; rota.Slots < goal && (i < cycle || (cycle > 1 && rota.Slots < end)); i++)
            {
                if (limit.IsReached || Next(i < cycle ? [] : made[i - cycle]) is not { } awake)
                {
                    return rota;
                }

                made.Add(awake);
                Keep(awake, cycle > 1 ? 1 : end - rota.Slots);
            }
        }

        return rota;
    }

    private int[]? Next(int[] wanted)
    {
        var kept = new List<int>();
        for (var member = 0; member < left.Length; member++)
        {
            cover.Allowed[member] = left[member] > 0 && run[member] < part.Members[member].MaxRun;
            if (cover.Allowed[member] && (part.Members[member].AlwaysOn || Array.BinarySearch(wanted, member) >= 0))
            {
                kept.Add(member);
            }
        }

        var isRest = rests.Includes(rota.Slots) || rota.Slots >= RestsFrom;
        int[] start = [.. kept.Where(member => !isRest || part.Members[member].AlwaysOn)];
        if (part.IsProven(start))
        {
            return start;
        }

        SetPrices();
        return cover.Complete(start, isRest);
    }

    /// <summary>Keeps the set awake for so many slots, or until one of them must sleep.</summary>
    private void Keep(int[] awake, int most)
    {
        var slots = awake.Select(member => Math.Min(left[member], part.Members[member].MaxRun - run[member]))
            .Append(rests.Count > 0 ? 1 : most)
            .Min();
        for (var member = 0; member < left.Length; member++)
        {
            var isAwake = Array.BinarySearch(awake, member) >= 0;
            left[member] -= isAwake ? slots : 0;
            run[member] = isAwake ? run[member] + slots : 0;
        }

        rota.Add(new Shift(awake, slots));
    }

    /// <summary>Prices each sensor by the scarce rows that it would draw on, and returns the life of the poorest row.</summary>
    private double SetPrices()
    {
        var lives = new double[part.Rows.Count];
        var least = (double)DutySensor.Unlimited;
        for (var row = 0; row < lives.Length; row++)
        {
            foreach (var member in part.MembersOf[row])
            {
                lives[row] += (double)left[member] / part.Rows[row].Need;
            }

            least = Math.Min(least, lives[row]);
        }

        cover.Urgency = Array.ConvertAll(lives, life => 1e-3 + Math.Pow((least + 0.1) / (life + 0.1), Focus));
        for (var member = 0; member < left.Length; member++)
        {
            var draw = 1e-2;
            foreach (var row in part.RowsOf[member])
            {
                draw += cover.Urgency[row];
            }

            // Full batteries go first, so that they run down together; a sensor near its run limit is saved for need.
            var tired = 1 + 4.0 * run[member] / part.Members[member].MaxRun;
            cover.Prices[member] = draw * tired / Math.Sqrt(left[member] + 0.1) * (1 + 0.02 * random.NextDouble());
        }

        return least;
    }
}
