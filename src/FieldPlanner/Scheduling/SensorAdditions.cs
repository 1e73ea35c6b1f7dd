using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Mounts;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Schedules;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Scheduling;

/// <summary>A sensor to add, with the keys of a position.</summary>
internal sealed record AddedSensor(Point3 At, string? Room, string Sensor);

/// <summary>Adds sensors where a schedule runs out, round by round, until there is one.</summary>
internal sealed class SensorAdditions(Scene scene, int seed)
{
    private const int MostRounds = 10;
    private const int SparingRounds = 4;
    private const int MostSensors = 2000;
    private const int PlacesTried = 24;

    private readonly MountRules mounts = new(scene);
    private readonly Random random = new(seed);
    private readonly List<(Place Place, Position Position)> added = [];

    public static IReadOnlyList<AddedSensor>? Find(DutyProblem problem, ScheduleSolver solver, int seed, SearchLimit limit)
    {
        var site = problem.Scene.Site with { Schedule = null };
        var covered = ScheduleSolver.Required(site.Duty);
        var additions = new SensorAdditions(problem.Scene, seed);
        solver = limit.IsTimed ? new ScheduleSolver(problem, seed, limit) : solver;
        for (var round = 0; round < MostRounds && !limit.IsReached; round++)
        {
            var before = additions.added.Count;
            additions.Supply(problem, covered);
            if (additions.added.Count == before)
            {
                foreach (var search in solver.Lifetimes.Of(problem.Zones, Rests.None))
                {
                    if (solver.Lifetimes.Lengthen([search], covered).Best.Slots < covered
                        && !(round < SparingRounds && additions.Loosen(search, covered, limit)))
                    {
                        additions.Relieve(problem, search, covered);
                    }
                }
            }

            if (additions.added.Count == before)
            {
                return null;
            }

            problem = new DutyProblem(
                new Scene(site with { Positions = [.. site.Positions, .. additions.added.Select(sensor => sensor.Position)] }));
            solver = new ScheduleSolver(problem, seed, limit);
            if (solver.Solve(site.Duty with { Slots = site.Duty.Slots ?? covered }).IsFound)
            {
                return additions.added.ConvertAll(
                    sensor => new AddedSensor(sensor.Position.At, sensor.Position.Room, sensor.Position.Sensor!));
            }
        }

        return null;
    }

    /// <summary>Gives every known point the awake slots that it lacks.</summary>
    private void Supply(DutyProblem problem, int covered)
    {
        var slots = scene.Site.Duty.Slots ?? covered;
        var wants = new List<Want>();
        var rows = problem.Zones.Where(zone => zone.Rows.Exists(row => !row.Supports(problem.Sensors, slots, covered)))
            .SelectMany(zone => zone.Rows.Concat(zone.Sampled()));
        foreach (var row in rows.Where(row => row is { Kind: DutyRowKind.Point, Need: > 0 }))
        {
            var (has, needs) = row.Balance(problem.Sensors, slots, covered);
            wants.Add(new Want(scene.Zones[row.Zone.Index], row.At) { Lack = needs - has });
        }

        Meet(wants, sensor => Math.Min(covered, sensor.MostAwake(slots)));
    }

    /// <summary>
    /// Adds sensors only where a short cycle of the part's own sensors cannot be made to fit. False if it added none.
    /// </summary>
    private bool Loosen(PartSearch search, int covered, SearchLimit limit)
    {
        const int LongestCycle = 12;
        const long Work = 2_000_000;
        var (part, before) = (search.Part, added.Count);
        var tries = search.Periods().Where(period => period <= LongestCycle).Select(period =>
        {
            var cycle =
                new SlotWeighting(part, period, isRing: true, SlotWeighting.RingBudgets(part, period, covered), Rests.None);
            cycle.Search([], Work, random, limit);
            return cycle.ShortRows.ToList();
        });
        Meet(
            [.. tries.MinBy(rows => rows.Count)!.Select(row => new Want(scene.Zones[row.Zone.Index], row.At) { Lack = 1 })],
            _ => 1);
        return added.Count > before;
    }

    /// <summary>Where a part's rota ends too soon, mends the holes among the sensors that could go on.</summary>
    private void Relieve(DutyProblem problem, PartSearch search, int covered)
    {
        var (members, sets) = (search.Part.Members, search.Best.BySlot().ToList());
        var fit = members.Where((sensor, member) =>
        {
            var used = sets.Count(awake => Array.BinarySearch(awake, member) >= 0);
            var run = sets.AsEnumerable().Reverse().TakeWhile(awake => Array.BinarySearch(awake, member) >= 0).Count();
            return run < sensor.MaxRun && sensor.Budget - used >= Math.Min(covered - sets.Count, (sensor.Budget + 1) / 2);
        });
        var watchers = fit.Concat(problem.Sensors.Where(sensor => sensor.IsMains)).Select(sensor => sensor.Watcher).ToList();
        for (var before = -1; added.Count > before;)
        {
            before = added.Count;
            var holes = search.Part.Zones.SelectMany(zone => Proof.Holes(zone.Zone, watchers, zone.Zone.K, most: 500));
            Meet(
                [.. holes.Select(hole => new Want(scene.Zones[hole.Zone.Index], hole.At) { Lack = hole.Needs - hole.Depth })],
                _ => 1);
            watchers.AddRange(added.Skip(before).Select(sensor => problem.Scene.Place(sensor.Position)));
        }
    }

    private void Meet(List<Want> wants, Func<DutySensor, int> gives)
    {
        wants.RemoveAll(want => want.Lack <= 0);
        while (wants.Count > 0 && added.Count < MostSensors)
        {
            var worst = wants.MaxBy(want => want.Lack)!;
            var offers =
                from type in scene.Site.Sensors
                from place in PlacesNear(worst, wants, type.Range)
                let position = new Position($"added {Guid.NewGuid()}", place.At) { Room = place.Room?.Id, Sensor = type.Id }
                let sensor = DutySensor.Of(scene, position, -1)
                where gives(sensor) > 0 && sensor.Watcher.Covers(worst.Zone, worst.At)
                let served = wants.FindAll(want => sensor.Watcher.Covers(want.Zone, want.At))
                orderby served.Sum(want => Math.Min(want.Lack, gives(sensor))) / (type.Cost + 1e-9) descending
                select (place, position, served, Gives: gives(sensor));
            if (offers.FirstOrDefault() is { served: not null } best)
            {
                added.Add((best.place, best.position));
                best.served.ForEach(want => want.Lack -= best.Gives);
            }
            else
            {
                worst.Lack = 0;
            }

            wants.RemoveAll(want => want.Lack <= 0);
        }
    }

    /// <summary>A site with no mounts at all, such as a field of dropped sensors, takes them anywhere.</summary>
    private IEnumerable<Place> PlacesNear(Want want, List<Want> all, double range)
    {
        // The nearest mount to a floor is often the ceiling of the room below, so a room's own come first.
        var own = mounts.Surfaces.Where(surface => surface.Room is not null && surface.Room == want.Zone.Room).ToList();
        var others = all.FindAll(other => other.Zone == want.Zone && other.At.DistanceTo(want.At) <= 2 * range);
        var middle = Box.Around([.. others.Select(other => other.At)]).Centre;
        return Enumerable.Range(0, PlacesTried)
            .Select(i => (i % 2 == 0 ? want.At : middle) + Offset() * (range * i / PlacesTried / 2))
            .SelectMany(at => mounts.Surfaces.Count == 0
                ? [new Place(at.RoundedToMillimetres(), null, Listed: false)]
                : own.Select(surface => surface.Nearest(at)).DefaultIfEmpty(mounts.Nearest(at)))
            .OfType<Place>()
            .Where(place => !added.Exists(other => mounts.TooClose(place, other.Place)));

        Point3 Offset() => new(2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1, 0);
    }

    private sealed record Want(Zone Zone, Point3 At)
    {
        public long Lack { get; set; }
    }
}
