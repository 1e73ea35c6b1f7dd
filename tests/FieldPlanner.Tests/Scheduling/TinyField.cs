using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Tests.Scheduling;

/// <summary>
/// A few sensors and point targets under random rules, and an exhaustive search that shares no code with the product.
/// </summary>
internal sealed class TinyField
{
    private const double Range = 6;

    public TinyField(int seed)
    {
        var random = new Random(seed);
        var slots = random.Next(3) == 0 ? (int?)null : random.Next(2, 8);
        var targets = random.Next(2, 5);
        Site = new Site
        {
            K = random.Next(4) == 0 ? 2 : 1,
            Sensors = [new SensorType("cell", Range) { BatteryHours = random.Next(2, 5) }, new SensorType("mains", Range / 2)],
            Targets = [.. Enumerable.Range(0, targets)
                .Select(i => new Target($"t{i}", [Somewhere()]) { Critical = random.Next(3) == 0 })],
            Positions =
            [
                .. Enumerable.Range(0, 6).Select(i => new Position($"s{i}", Somewhere())
                {
                    Sensor = slots is not null && random.Next(12) == 0 ? "mains" : "cell",
                    Role = random.Next(20) == 0 ? Role.Relay : Role.Sensor,
                    Battery = random.Next(4) == 0 ? 60 : 100,
                    AlwaysOn = random.Next(12) == 0,
                }),
            ],
            Radio = random.Next(3) > 0
                ? null
                : new RadioRules(5.5) { Mesh = random.Next(4) > 0, Gateways = random.Next(3) == 0 ? [] : [Somewhere()] },
            Duty = new DutyRules
            {
                SlotHours = 1,
                Slots = slots,
                MaxAwakeRun = Maybe(random.Next(1, 4)),
                MaxCriticalRun = Maybe(random.Next(1, 3)),
                MinCoveredSlots = slots is null ? null : Maybe(random.Next(1, slots.Value + 1)),
                MinCoveredZones = Maybe(random.Next(1, targets)),
            },
        };

        Point3 Somewhere() => new(10 * random.NextDouble(), 10 * random.NextDouble(), 0);

        int? Maybe(int value) => random.Next(3) == 0 ? value : null;
    }

    public Site Site { get; }

    /// <summary>Whether there is a schedule of so many slots.</summary>
    public bool Allows(int slots) => Enumerable.Range(0, 1 << Site.Targets.Length)
        .Where(kept => int.PopCount(kept) == (Site.Duty.MinCoveredZones ?? Site.Targets.Length))
        .Any(kept => Allows(slots, kept));

    private bool Allows(int slots, int kept)
    {
        var devices = Site.Positions;
        var sets = Enumerable.Range(0, 1 << devices.Length)
            .Where(IsConnected)
            .Select(set => (Set: set, Covers: Covers(set, kept)))
            .ToList();
        var budgets = devices.Select(
            device => device.Role == Role.Relay ? 99 : (int)(Site.TypeOf(device).BatteryHours * device.Battery / 100 ?? 99))
            .ToArray();
        var stuck = devices.Select((device, i) => device.AlwaysOn || budgets[i] == 99).ToArray();
        var limits = devices.Select((device, i) => stuck[i] ? 99 : Math.Min(
            Site.Duty.MaxAwakeRun ?? 99,
            Site.Targets.Any(target => target.Critical && Sees(device, target)) ? Site.Duty.MaxCriticalRun ?? 99 : 99)).ToArray();
        var deadEnds = new HashSet<(int, int, long)>();
        return Extends(0, slots - (Site.Duty.MinCoveredSlots ?? slots), new int[devices.Length], new int[devices.Length]);

        bool Extends(int slot, int mayMiss, int[] used, int[] runs)
        {
            if (slot == slots
                || !deadEnds.Add((slot, mayMiss, used.Concat(runs).Aggregate(0L, (key, count) => key * 26 + count))))
            {
                return slot == slots;
            }

            var may = Mask(i => used[i] < budgets[i] && runs[i] < limits[i]);
            var must = Mask(i => stuck[i]) & may;
            return sets.Any(next => (next.Set & ~may) == 0 && (must & ~next.Set) == 0 && (next.Covers || mayMiss > 0) && Extends(
                slot + 1,
                mayMiss - (next.Covers ? 0 : 1),
                [.. used.Select((count, i) => count + (next.Set >> i & 1))],
                [.. runs.Select((run, i) => limits[i] == 99 ? 0 : (run + 1) * (next.Set >> i & 1))]));
        }
    }

    private int Mask(Func<int, bool> holds) => Enumerable.Range(0, Site.Positions.Length).Where(holds).Sum(i => 1 << i);

    private List<Position> In(int set) => [.. Site.Positions.Where((_, i) => (set >> i & 1) == 1)];

    private bool Sees(Position device, Target target) =>
        device.Role == Role.Sensor && device.At.DistanceTo(target.Corners[0]) <= Site.TypeOf(device).Range;

    private bool Covers(int set, int kept) =>
        Site.Targets.Where((_, i) => (kept >> i & 1) == 1).All(target => In(set).Count(device => Sees(device, target)) >= Site.K);

    private bool IsConnected(int set) => Site.Radio is null || Testing.RadioWalk.IsConnected(Site.Radio, In(set));
}
