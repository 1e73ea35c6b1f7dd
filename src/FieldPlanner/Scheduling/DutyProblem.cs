using System.Collections.Immutable;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Schedules;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Scheduling;

/// <summary>A plan as the scheduler sees it. What the proofs teach is kept here, for every later search.</summary>
internal sealed class DutyProblem
{
    /// <summary>The longest schedule: eleven years of hours.</summary>
    public const int MostSlots = 100_000;

    public DutyProblem(Scene scene)
    {
        Scene = scene;
        var sensors = DutySensor.AllOf(scene);
        if (scene.Site.Radio is not null)
        {
            Radio = new DutyRadio(scene.Site, sensors);
            sensors = [.. sensors.Select(sensor => Radio.IsOutOfReach(sensor) ? sensor with { Budget = 0 } : sensor)];
        }

        Sensors = sensors;
        var viewers = Enumerable.Range(0, sensors.Length)
            .Where(sensor => sensors[sensor].Budget > 0)
            .SelectMany(sensor => sensors[sensor].Zones, (sensor, zone) => (sensor, zone))
            .ToLookup(view => view.zone.Index, view => view.sensor);
        Zones = [.. scene.Zones.Where(zone => zone.K > 0)
            .AsParallel()
            .AsOrdered()
            .Select(zone => new ZoneRows(zone, sensors, [.. viewers[zone.Index]]))];
    }

    public Scene Scene { get; }

    public DutySensor[] Sensors { get; }

    /// <summary>Those with k above 0.</summary>
    public ZoneRows[] Zones { get; }

    public DutyRadio? Radio { get; }

    /// <summary>The length of a schedule that nothing limits: ten years.</summary>
    public int OpenEnd => (int)Math.Clamp(Math.Ceiling(10 * 365 * 24 / Scene.Site.Duty.SlotHours), 1, MostSlots);

    public string IdOf(int sensor) => Scene.Site.Positions[Sensors[sensor].Position].Id;

    /// <summary>How many zones the rules let go without k.</summary>
    public int MayLack(DutyRules duty) => Scene.Zones.Length - (duty.MinCoveredZones ?? Scene.Zones.Length);

    /// <summary>
    /// Groups the zones that share battery sensors. Where sleepers carry each other's messages, all are one group.
    /// </summary>
    public List<List<ZoneRows>> Split(IReadOnlyList<ZoneRows> zones)
    {
        if (Radio is { NeedsSleepers: true } || zones.Count == 0)
        {
            return [[.. zones]];
        }

        var seeing = zones.SelectMany(zone => zone.Sensors, (zone, sensor) => (zone, sensor))
            .ToLookup(view => view.sensor, view => view.zone);
        var (parts, taken) = (new List<List<ZoneRows>>(), new HashSet<ZoneRows>());
        foreach (var first in zones.Where(taken.Add))
        {
            var group = new List<ZoneRows> { first };
            for (var i = 0; i < group.Count; i++)
            {
                group.AddRange([.. group[i].Sensors.SelectMany(sensor => seeing[sensor]).Where(taken.Add)]);
            }

            parts.Add(group);
        }

        return parts;
    }

    /// <summary>Puts the parts' rotas together. A part whose rota ends sooner sleeps from there on.</summary>
    public WakeSchedule Assemble(IEnumerable<(DutyPart Part, Rota Rota)> rotas, int slots)
    {
        var ranges = Array.ConvertAll(Sensors, sensor => new List<SlotRange>());
        foreach (var (part, rota) in rotas)
        {
            var start = 0;
            foreach (var shift in rota.Cut(slots).Shifts)
            {
                foreach (var runs in shift.Awake.Select(member => ranges[part.Indices[member]]))
                {
                    if (runs.Count > 0 && runs[^1].End == start)
                    {
                        runs[^1] = runs[^1] with { End = start + shift.Slots };
                    }
                    else
                    {
                        runs.Add(new SlotRange(start, start + shift.Slots));
                    }
                }

                start += shift.Slots;
            }
        }

        var awake = ImmutableDictionary.CreateBuilder<string, ImmutableArray<SlotRange>>();
        for (var sensor = 0; sensor < Sensors.Length; sensor++)
        {
            var life = Math.Min(slots, Sensors[sensor].Budget);
            if (Sensors[sensor].AlwaysOn ? life > 0 : ranges[sensor].Count > 0)
            {
                awake[IdOf(sensor)] = Sensors[sensor].AlwaysOn ? [new SlotRange(0, life)] : [.. ranges[sensor]];
            }
        }

        return new WakeSchedule(slots, awake.ToImmutable());
    }
}
