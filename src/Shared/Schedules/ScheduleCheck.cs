using FieldKit.Shared.Coverage;
using FieldKit.Shared.Radio;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Schedules;

/// <summary>
/// Checks a schedule against a plan's duty rules, batteries and radio, and proves every slot afresh. It takes nothing
/// from the search that made the schedule. Batteries are as they stand at slot 0; a failed position never counts.
/// </summary>
internal static class ScheduleCheck
{
    public static ScheduleVerdict Of(Scene scene, WakeSchedule schedule)
    {
        var site = scene.Site;
        if (FormFaults(site, schedule).ToList() is { Count: > 0 } malformed)
        {
            return new ScheduleVerdict([.. malformed], 0, 0);
        }

        var sensors = DutySensor.AllOf(scene);
        var shifts = Shift.AllOf(schedule, sensors.Select(sensor => site.Positions[sensor.Position].Id));
        var sets = shifts.GroupBy(shift => shift.Awake, IndexSetComparer.Instance)
            .Select(same => new Shift(same.Key, same.Sum(shift => shift.Slots)))
            .ToList();
        var gaps = GapsOf(scene, sensors, sets);
        return new ScheduleVerdict(
            [
                .. sensors.SelectMany(sensor => SensorFaults(site, sensor, schedule)),
                .. RadioFaults(site, sensors, shifts).Take(1),
                .. CoverageFaults(scene, schedule, gaps),
            ],
            gaps.Where(gap => gap.Zones.Count == 0).Sum(gap => gap.Slots),
            scene.Zones.Length - gaps.SelectMany(gap => gap.Zones).Distinct().Count());
    }

    private static IEnumerable<string> FormFaults(Site site, WakeSchedule schedule)
    {
        if (schedule.Slots < 1)
        {
            yield return "the schedule has no slots";
        }

        var known = site.Positions.Select(position => position.Id).ToHashSet();
        foreach (var (id, ranges) in schedule.Awake.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            var sorted = ranges.OrderBy(range => range.Start).ToList();
            bool IsMisplaced(SlotRange range, int i) =>
                range.Start < (i == 0 ? 0 : sorted[i - 1].End) || range.End <= range.Start || range.End > schedule.Slots;
            if (!known.Contains(id))
            {
                yield return $"there is no position '{id}' in the plan";
            }
            else if (sorted.Where(IsMisplaced).Any())
            {
                yield return $"{id} has ranges that are empty, overlap or lie outside the {schedule.Slots} slots";
            }
        }
    }

    private static IEnumerable<string> SensorFaults(Site site, DutySensor sensor, WakeSchedule schedule)
    {
        var id = site.Positions[sensor.Position].Id;
        var (awake, run, longest, end) = (0, 0, 0, 0);
        foreach (var range in schedule.Awake.GetValueOrDefault(id, []).OrderBy(range => range.Start))
        {
            run = (range.Start == end ? run : 0) + range.End - range.Start;
            (awake, longest, end) = (awake + range.End - range.Start, Math.Max(longest, run), range.End);
        }

        if (awake > sensor.Budget)
        {
            yield return $"{id} is awake for {awake} slots and its battery lasts {sensor.Budget}";
        }
        else if (sensor.AlwaysOn && (awake != Math.Min(sensor.Budget, schedule.Slots) || end != awake))
        {
            yield return $"{id} cannot sleep, so it must be awake from the first slot for as long as it lasts";
        }

        if (longest > sensor.MaxRun)
        {
            yield return $"{id} is awake for {longest} slots in a row and may be for {sensor.MaxRun}";
        }
    }

    private static IEnumerable<string> RadioFaults(Site site, DutySensor[] sensors, List<Shift> shifts)
    {
        if (site.Radio is null)
        {
            yield break;
        }

        var (network, seen, slot) = (new RadioNetwork(site), new HashSet<int[]>(IndexSetComparer.Instance), 0);
        foreach (var shift in shifts)
        {
            if (seen.Add(shift.Awake))
            {
                var awake = shift.Awake.Select(sensor => sensors[sensor].Position).ToHashSet();
                var reach = network.Reach(i => awake.Contains(i) || site.Positions[i] is { Role: Role.Relay, Failed: false });
                if (!reach.IsConnected)
                {
                    yield return $"in slot {slot}, {site.Positions[reach.CutOff[0]].Id} has no radio path";
                }
            }

            slot += shift.Slots;
        }
    }

    private static List<CoverageGap> GapsOf(Scene scene, DutySensor[] sensors, List<Shift> sets)
    {
        var viewers = Enumerable.Range(0, sensors.Length)
            .SelectMany(sensor => sensors[sensor].Zones, (sensor, zone) => (sensor, zone))
            .ToLookup(view => view.zone.Index, view => view.sensor);
        var gaps = sets.ConvertAll(set => new CoverageGap([], set.Slots));
        var lacking = scene.Zones.Where(zone => zone.K > 0).AsParallel().AsOrdered().Select(zone =>
        {
            var known = new Dictionary<int[], bool>(IndexSetComparer.Instance);
            return (zone.Index, Sets: Enumerable.Range(0, sets.Count).Where(set => !Holds(sets[set].Awake)).ToList());

            bool Holds(int[] awake)
            {
                int[] here = [.. viewers[zone.Index].Where(sensor => Array.BinarySearch(awake, sensor) >= 0)];
                return known.TryGetValue(here, out var holds)
                    ? holds
                    : known[here] = Proof.Holds(zone, [.. here.Select(sensor => sensors[sensor].Watcher)], zone.K);
            }
        });
        foreach (var (zone, shortSets) in lacking)
        {
            shortSets.ForEach(set => gaps[set].Zones.Add(zone));
        }

        return gaps;
    }

    private static IEnumerable<string> CoverageFaults(Scene scene, WakeSchedule schedule, List<CoverageGap> gaps)
    {
        var duty = scene.Site.Duty;
        if (schedule.Slots < duty.Slots)
        {
            yield return $"the schedule lasts {schedule.Slots} slots, not {duty.Slots}";
        }

        var all = scene.Zones.Length;
        var (slots, zones) = (duty.MinCoveredSlots ?? schedule.Slots, duty.MinCoveredZones ?? all);
        if (!CoverageGap.Leave(gaps, slots, mayLack: all - zones))
        {
            var worst = gaps.SelectMany(gap => gap.Zones, (gap, zone) => (zone, gap.Slots))
                .GroupBy(lack => lack.zone, lack => lack.Slots)
                .MaxBy(lacks => lacks.Sum());
            var example = worst is null ? "" : $": {scene.Zones[worst.Key].Id} is below k in {worst.Sum()} of {schedule.Slots}";
            yield return $"{(zones == all ? "every zone" : $"the same {zones} zones")} must have k in {slots} slots{example}";
        }
    }
}
