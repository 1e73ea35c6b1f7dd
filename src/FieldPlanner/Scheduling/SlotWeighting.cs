using FieldKit.Planner.CommandLine;

namespace FieldKit.Planner.Scheduling;

/// <summary>
/// Local search for a fixed number of slots, in a line or a ring. Batteries and run limits always hold. Each move wakes
/// a sensor for a short row in some slot, at the cost of its least needed other slots; rows that stay short gain weight.
/// A cell is a sensor or a row in one slot: its index times the slots, plus the slot.
/// </summary>
internal sealed class SlotWeighting
{
    private readonly DutyPart part;
    private readonly int slots;
    private readonly bool isRing;
    private readonly int[] spare;
    private readonly bool[] on;

    /// <summary>For a sensor's cell, the weight of the rows that are short without it.</summary>
    private readonly long[] worth;

    private readonly long[] changed;
    private readonly int[] lack;
    private readonly int[] weight;
    private readonly int[] placeInShort;
    private readonly List<int> shortCells = [];
    private long step = 1000;
    private long work;

    /// <summary>
    /// <paramref name="budgets"/> are the slots each member may be awake; an always-on one is so in the first ones.
    /// </summary>
    public SlotWeighting(DutyPart part, int slots, bool isRing, int[] budgets, Rests rests)
    {
        (this.part, this.slots, this.isRing, spare) = (part, slots, isRing, [.. budgets]);
        var (sensorCells, rowCells) = (budgets.Length * slots, part.Rows.Count * slots);
        (on, worth, changed) = (new bool[sensorCells], new long[sensorCells], new long[sensorCells]);
        (lack, weight, placeInShort) = (new int[rowCells], new int[rowCells], new int[rowCells]);
        for (var cell = 0; cell < rowCells; cell++)
        {
            var (row, slot) = Math.DivRem(cell, slots);
            if (!rests.Includes(slot))
            {
                (lack[cell], placeInShort[cell]) = (part.Rows[row].Need, shortCells.Count);
                shortCells.Add(cell);
                Weigh(cell);
            }
        }

        foreach (var member in Enumerable.Range(0, budgets.Length).Where(member => part.Members[member].AlwaysOn))
        {
            for (var slot = 0; slot < Math.Min(slots, budgets[member]); slot++)
            {
                Flip(member, slot);
            }
        }
    }

    /// <summary>Each member's share of a ring that is repeated to fill so many slots.</summary>
    public static int[] RingBudgets(DutyPart part, int period, int slots) =>
        Array.ConvertAll(part.Members, member => member.AlwaysOn
            ? (member.Budget >= slots ? period : 0)
            : Math.Min(period, member.Budget / ((slots + period - 1) / period)));

    /// <summary>The rows that are short in some slot as the search stands.</summary>
    public IEnumerable<DutyRow> ShortRows => shortCells.Select(cell => part.Rows[cell / slots]).Distinct();

    /// <summary>The awake set of each slot, or null if none was found in this much work.</summary>
    public int[][]? Search(IEnumerable<int[]> start, long allowedWork, Random random, SearchLimit limit)
    {
        foreach (var (slot, awake) in start.Take(slots).Index())
        {
            var sleepers = awake.Where(member => !part.Members[member].AlwaysOn);
            foreach (var member in sleepers.Where(member => MoveOf(member, slot) is { Loss: 0, First: < 0, Second: < 0 }))
            {
                Flip(member, slot);
            }
        }

        for (work = 0; shortCells.Count > 0; step++)
        {
            if (work > allowedWork || (step % 256 == 0 && limit.IsReached))
            {
                return null;
            }

            Mend(shortCells[random.Next(shortCells.Count)], random);
        }

        for (var cell = 0; cell < on.Length; cell++)
        {
            if (on[cell] && worth[cell] == 0 && !part.Members[cell / slots].AlwaysOn)
            {
                Flip(cell / slots, cell % slots);
            }
        }

        return [.. Enumerable.Range(0, slots)
            .Select(slot => Enumerable.Range(0, spare.Length).Where(member => on[member * slots + slot]).ToArray())];
    }

    private void Mend(int cell, Random random)
    {
        var (row, slot) = Math.DivRem(cell, slots);
        var (best, bestMove, bestGain, ties) = (-1, default(Move), long.MinValue, 0);
        work += 20;
        foreach (var member in part.MembersOf[row])
        {
            if (!on[member * slots + slot] && !part.Members[member].AlwaysOn && MoveOf(member, slot) is { } move)
            {
                var gain = worth[member * slots + slot] - move.Loss;
                ties = gain > bestGain ? 1 : gain == bestGain ? ties + 1 : ties;
                if (gain > bestGain || (gain == bestGain && random.Next(ties) == 0))
                {
                    (best, bestMove, bestGain) = (member, move, gain);
                }
            }
        }

        if (bestGain <= 0)
        {
            Weigh(cell);
        }

        if (bestGain >= 0)
        {
            Flip(best, slot);
            if (bestMove.First >= 0)
            {
                Flip(best, bestMove.First);
            }

            if (bestMove.Second >= 0 && bestMove.Second != bestMove.First)
            {
                Flip(best, bestMove.Second);
            }
        }
    }

    /// <summary>The slots that the member had best give up to be awake in this one; null if it cannot be.</summary>
    private Move? MoveOf(int member, int slot)
    {
        var limit = part.Members[member].MaxRun;
        if (limit < part.Members[member].Budget)
        {
            limit = isRing ? Math.Min(limit, slots - 1) : limit;
            var (before, after) = (RunFrom(member, slot, -1), RunFrom(member, slot, 1));
            if (before + 1 + after > limit)
            {
                return BreakRun(member, slot, before, after, limit);
            }
        }

        if (spare[member] > 0)
        {
            return new Move(0, -1, -1);
        }

        // Of equally needed slots, the one that has stood longest.
        var (first, least) = (member * slots, -1);
        for (var cell = first; cell < first + slots; cell++)
        {
            if (on[cell]
                && (least < 0 || worth[cell] < worth[least] || (worth[cell] == worth[least] && changed[cell] < changed[least])))
            {
                least = cell;
            }
        }

        work += slots;
        return least < 0 ? null : new Move(worth[least], least - first, -1);
    }

    /// <summary>Sleeping <c>back</c> slots before and <c>ahead</c> slots after leaves a run of back + ahead - 1.</summary>
    private Move? BreakRun(int member, int slot, int before, int after, int limit)
    {
        Move? best = null;
        var (ahead, later, laterLoss) = (0, -1, long.MaxValue);
        for (var back = Math.Min(before + 1, limit); back >= 1; back--)
        {
            while (ahead < Math.Min(after + 1, limit + 1 - back))
            {
                var other = ++ahead > after ? -1 : (slot + ahead) % slots;
                var loss = other < 0 ? 0 : worth[member * slots + other];
                (later, laterLoss) = loss <= laterLoss ? (other, loss) : (later, laterLoss);
            }

            var earlier = back > before ? -1 : (slot - back + slots) % slots;
            var total = laterLoss + (earlier < 0 || earlier == later ? 0 : worth[member * slots + earlier]);
            best = best?.Loss <= total ? best : new Move(total, earlier, later);
            work += 4;
        }

        return best;
    }

    private int RunFrom(int member, int slot, int direction)
    {
        var length = 0;
        for (var other = slot + direction; isRing || (other >= 0 && other < slots); other += direction, length++)
        {
            if (!on[member * slots + (other + slots) % slots])
            {
                break;
            }
        }

        work += length;
        return length;
    }

    private void Weigh(int cell)
    {
        var (row, slot) = Math.DivRem(cell, slots);
        weight[cell]++;
        foreach (var member in part.MembersOf[row])
        {
            worth[member * slots + slot]++;
        }

        work += part.MembersOf[row].Length;
    }

    /// <summary>
    /// A row counts for its sleeping sensors while it lacks any, and for its awake ones while it has none to spare.
    /// </summary>
    private void Flip(int member, int slot)
    {
        var wakes = on[member * slots + slot] ^= true;
        changed[member * slots + slot] = step;
        spare[member] += wakes ? -1 : 1;
        foreach (var row in part.RowsOf[member])
        {
            var cell = row * slots + slot;
            var lackWith = wakes ? --lack[cell] : lack[cell]++;
            work += 2;
            if (lackWith is 0 or -1)
            {
                foreach (var other in part.MembersOf[row])
                {
                    if (other != member && on[other * slots + slot] == (lackWith < 0))
                    {
                        worth[other * slots + slot] += wakes ? -weight[cell] : weight[cell];
                    }
                }

                work += part.MembersOf[row].Length;
            }

            if (lackWith == 0 && wakes)
            {
                var last = shortCells[^1];
                (shortCells[placeInShort[cell]], placeInShort[last]) = (last, placeInShort[cell]);
                shortCells.RemoveAt(shortCells.Count - 1);
            }
            else if (lackWith == 0)
            {
                placeInShort[cell] = shortCells.Count;
                shortCells.Add(cell);
            }
        }
    }

    /// <summary>Up to two slots to sleep in, each -1 for none, and the weight that this uncovers.</summary>
    private readonly record struct Move(long Loss, int First, int Second);
}
