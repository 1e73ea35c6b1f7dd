using FieldKit.Shared.Schedules;

namespace FieldKit.Planner.Scheduling;

/// <summary>Zones that are scheduled together, with their battery sensors (the members) and rows, both numbered from 0.</summary>
internal sealed class DutyPart
{
    private readonly Dictionary<int, int> memberOf;
    private readonly int[] taken;
    private readonly HashSet<int[]> proven = new(IndexSetComparer.Instance);

    /// <summary>
    /// With <paramref name="zonesApart"/>, no row stands in for one of another zone, so any zone may be left out.
    /// </summary>
    public DutyPart(DutyProblem problem, IReadOnlyList<ZoneRows> zones, bool zonesApart = false)
    {
        (Problem, Zones) = (problem, zones);
        Radio = problem.Radio is { NeedsSleepers: true } ? problem.Radio : null;
        Indices = Radio is null
            ? [.. zones.SelectMany(zone => zone.Sensors).Distinct().Order()]
            : [.. Enumerable.Range(0, problem.Sensors.Length).Where(i => problem.Sensors[i] is { IsMains: false, Budget: > 0 })];
        Members = Array.ConvertAll(Indices, sensor => problem.Sensors[sensor]);
        memberOf = Indices.Index().ToDictionary(member => member.Item, member => member.Index);
        RowsOf = Array.ConvertAll(Indices, _ => new List<int>());
        taken = [.. zones.Select(zone => zone.Rows.Count)];
        var shortestFirst = zones.SelectMany(zone => zone.Rows).OrderBy(row => row.Sensors.Length);
        foreach (var row in shortestFirst.Where(row => !IsImplied(row, zonesApart)))
        {
            Add(row);
        }

        Runs = [.. Members.Where(member => member.MaxRun < member.Budget).Select(member => member.MaxRun).Distinct().Order()];
    }

    public DutyProblem Problem { get; }

    public IReadOnlyList<ZoneRows> Zones { get; }

    /// <summary>Null when every awake set is connected.</summary>
    public DutyRadio? Radio { get; }

    /// <summary>Each member's index among the problem's sensors.</summary>
    public int[] Indices { get; }

    public DutySensor[] Members { get; }

    public List<DutyRow> Rows { get; } = [];

    public List<int[]> MembersOf { get; } = [];

    public List<int>[] RowsOf { get; }

    /// <summary>The run limits that can bind, shortest first.</summary>
    public int[] Runs { get; }

    public bool IsPointsOnly => Zones.All(zone => zone.IsPoint);

    /// <summary>Whether a rota stays valid in any order.</summary>
    public bool IsOrderFree => Runs.Length == 0 && !Members.Any(member => member.AlwaysOn);

    /// <summary>Takes in the rows that its zones have gained.</summary>
    public void Refresh()
    {
        for (var zone = 0; zone < Zones.Count; zone++)
        {
            while (taken[zone] < Zones[zone].Rows.Count)
            {
                Add(Zones[zone].Rows[taken[zone]++]);
            }
        }
    }

    /// <summary>Whether the set is known to prove every zone and to be connected.</summary>
    public bool IsProven(int[] awake) => proven.Contains(awake);

    /// <summary>Proves a connected set in every zone. If that fails, there is now a row that the set leaves short.</summary>
    public bool Prove(int[] awake) => IsProven(awake) || (Prove(awake, Zones) && proven.Add(awake));

    public bool Prove(int[] awake, IEnumerable<ZoneRows> zones)
    {
        var sensors = awake.Select(member => Indices[member]).ToHashSet();
        var failed = zones.Count(zone => !zone.Prove(Array.FindAll(zone.Sensors, sensors.Contains)));
        Refresh();
        return failed == 0;
    }

    /// <summary>Whether a row already kept asks as much of fewer sensors.</summary>
    private bool IsImplied(DutyRow row, bool zonesApart)
    {
        // Each kept row is looked at once, through its first member.
        foreach (var member in row.Sensors.Select(sensor => memberOf[sensor]))
        {
            foreach (var kept in RowsOf[member].Where(kept => MembersOf[kept][0] == member).Select(kept => Rows[kept]))
            {
                if (kept.Need >= row.Need && (kept.IsCertain || !row.IsCertain) && (!zonesApart || kept.Zone == row.Zone)
                    && Array.TrueForAll(kept.Sensors, sensor => Array.BinarySearch(row.Sensors, sensor) >= 0))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private void Add(DutyRow row)
    {
        var members = Array.ConvertAll(row.Sensors, sensor => memberOf[sensor]);
        Array.ForEach(members, member => RowsOf[member].Add(Rows.Count));
        Rows.Add(row);
        MembersOf.Add(members);
    }
}
