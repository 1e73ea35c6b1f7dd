namespace FieldKit.Planner.Scheduling;

/// <summary>
/// Builds one slot's awake set: the most urgent rows first, each from the sensor that gives most for its price.
/// </summary>
internal sealed class SlotCover(DutyPart part)
{
    private readonly bool[] on = new bool[part.Members.Length];
    private readonly List<int> added = [];

    /// <summary>For each row, how many more it needs; negative when it has more than that.</summary>
    private int[] lack = [];

    /// <summary>Whether each member may be woken.</summary>
    public bool[] Allowed { get; } = new bool[part.Members.Length];

    /// <summary>Of each member; above 0.</summary>
    public double[] Prices { get; } = new double[part.Members.Length];

    /// <summary>Of each row. Rows learned since count as 1.</summary>
    public double[] Urgency { get; set; } = [];

    /// <summary>The row that could not be given its need, when that is why there was no set.</summary>
    public DutyRow? Blocked { get; private set; }

    /// <summary>A proven and connected set that holds <paramref name="kept"/>, or null. A rest needs no coverage.</summary>
    public int[]? Complete(int[] kept, bool isRest = false)
    {
        Blocked = null;
        var reachable = Reachable(kept);
        Array.Clear(on);
        added.Clear();
        kept = Array.FindAll(kept, member => reachable[member] || part.Members[member].AlwaysOn);
        Array.ForEach(kept, member => on[member] = true);
        while (true)
        {
            lack = [.. part.Rows.Select((row, i) => isRest ? 0 : row.Need - part.MembersOf[i].Count(member => on[member]))];
            if (!CoverRows(reachable))
            {
                return null;
            }

            Prune(connected: false);
            if (part.Radio is { } radio)
            {
                radio.Join(part.Members, kept.Concat(added), reachable, Prices).ForEach(Wake);
                if (!IsConnected())
                {
                    return null;
                }

                Prune(connected: true);
            }

            int[] awake = [.. kept.Concat(added).Order()];
            if (isRest || part.Prove(awake))
            {
                return awake;
            }
        }
    }

    /// <summary>
    /// The allowed members that can have a route. With no gateway, kept ones outside the largest group are a group of
    /// their own.
    /// </summary>
    private bool[] Reachable(int[] kept)
    {
        if (part.Radio is not { } radio)
        {
            return Allowed;
        }

        var reach = radio.Reach(part.Members.Where((_, member) => Allowed[member]));
        if (!Array.TrueForAll(kept, member => reach.Reaches(part.Members[member].Position))
            && radio.Reach(kept.Select(member => part.Members[member])) is { IsConnected: true } apart)
        {
            reach = apart;
        }

        return [.. part.Members.Select(member => reach.Reaches(member.Position))];
    }

    private bool IsConnected() => part.Radio!.Reach(part.Members.Where((_, member) => on[member])).IsConnected;

    private double UrgencyOf(int row) => row < Urgency.Length ? Urgency[row] : 1;

    private bool CoverRows(bool[] reachable)
    {
        foreach (var row in Enumerable.Range(0, lack.Length).Where(row => lack[row] > 0).OrderByDescending(UrgencyOf))
        {
            while (lack[row] > 0)
            {
                var (best, most) = (-1, -1.0);
                foreach (var member in part.MembersOf[row])
                {
                    if (reachable[member] && !on[member] && Gain(member) / Prices[member] is var worth && worth > most)
                    {
                        (best, most) = (member, worth);
                    }
                }

                if (best < 0)
                {
                    Block(row);
                    return false;
                }

                Wake(best);
            }
        }

        return true;
    }

    private double Gain(int member)
    {
        var gain = 0.0;
        foreach (var row in part.RowsOf[member])
        {
            gain += lack[row] > 0 ? UrgencyOf(row) : 0;
        }

        return gain;
    }

    private void Wake(int member)
    {
        added.Add(member);
        on[member] = true;
        part.RowsOf[member].ForEach(row => lack[row]--);
    }

    private void Prune(bool connected)
    {
        foreach (var member in added.OrderByDescending(member => Prices[member]).ToList())
        {
            if (part.RowsOf[member].TrueForAll(row => lack[row] < 0))
            {
                on[member] = false;
                if (connected && !IsConnected())
                {
                    on[member] = true;
                    continue;
                }

                added.Remove(member);
                part.RowsOf[member].ForEach(row => lack[row]++);
            }
        }
    }

    /// <summary>Where the sensors are there and only their routes are not, the forwarders in between become a row.</summary>
    private void Block(int row)
    {
        Blocked = part.Rows[row];
        if (part.Radio is { Network.HasGateways: true } radio
            && part.MembersOf[row].Count(member => Allowed[member]) >= Blocked.Need)
        {
            var reach = radio.Reach(part.Members.Where((_, member) => Allowed[member]));
            var frontier = radio.Frontier(reach, part.MembersOf[row].Select(member => part.Members[member].Position));
            int[] sensors = [.. part.Indices.Where((_, member) => frontier.Contains(part.Members[member].Position))];
            Blocked = Blocked with { Need = 1, Sensors = sensors, Kind = Blocked.IsCertain ? DutyRowKind.Route : Blocked.Kind };
            part.Zones.First(zone => zone.Zone == Blocked.Zone).Add(Blocked);
            part.Refresh();
        }
    }
}
