using System.Collections.Concurrent;
using FieldKit.Planner.CommandLine;
using FieldKit.Planner.SetCover;

namespace FieldKit.Planner.Placement;

/// <summary>Sensors to add, and a cost that no plan can go below.</summary>
internal sealed record SensorPlan(List<Device> Devices, double LowerBound);

/// <summary>The default method: splits a site into parts and improves them all, round by round.</summary>
internal static class DefaultMethod
{
    private const double Second = RowWeighting.WorkPerSecond;

    /// <summary>The work that each search of a part gets for a sensor in the first round. Each round doubles it.</summary>
    private const double FirstWork = 0.0004 * Second;

    /// <summary>
    /// Without a time limit: the most work that each kind of search gets for all parts together, and more for each sensor.
    /// </summary>
    private const double MostWork = 1.3 * Second,
        WorkForSensor = 0.0015 * Second;

    /// <summary>Without a time limit, it stops this long after twice the work that the last cheaper plan took.</summary>
    private const double Patience = 0.45 * Second;

    /// <summary>
    /// The most work that a round takes for all parts together, so that searches soon hear of each other's plans.
    /// </summary>
    private const double LongestRound = 0.25 * Second;

    /// <param name="task">What to cover.</param>
    /// <param name="progress">Told the cost and the bound after each round.</param>
    public static SensorPlan Place(PlacementTask task, Action<double, double>? progress = null)
    {
        if (task.UsefulTypes().Exists(type => type.Cost == 0))
        {
            return PlaceFewest(task);
        }

        var parts = Parts.Of(task);

        // Rooms that are joined by openings start from the plans that they would have alone.
        var joined = parts.FindAll(part => part.Zones.Count > 1 && part.Zones.Any(zone => zone.Room is not null));
        var alone = joined
            .SelectMany(part =>
                part.Zones.Where(zone => zone.Room is not null).Select(zone => (Whole: part, Room: part.Alone(zone))))
            .ToList();
        var plansAlone = Solve(
            [.. alone.Select(each => each.Room)],
            _ => [],
            task.Limit.Share(0.35),
            0.2 * task.Effort,
            progress: null);
        var starts = alone
            .Zip(plansAlone)
            .SelectMany(pair => pair.Second.Devices.Select(device => (pair.First.Whole, device)))
            .ToLookup(pair => pair.Whole, pair => pair.device);

        var plans = Solve(parts, part => [.. starts[part]], task.Limit, task.Effort, progress);
        return new SensorPlan([.. plans.SelectMany(plan => plan.Devices)], plans.Sum(plan => plan.LowerBound));
    }

    /// <summary>A sensor that costs nothing must still be fitted, so the search gives it a token cost.</summary>
    private static SensorPlan PlaceFewest(PlacementTask task)
    {
        var types = task.Scene.Site.Sensors;
        var token = types.Where(type => type.Cost > 0).Select(type => type.Cost / 1000).DefaultIfEmpty(1).Min();
        var devices = Place(task with { LeastCost = token }).Devices;
        return new SensorPlan(
            devices.ConvertAll(device => device with { Type = types.First(type => type.Id == device.Type.Id) }),
            0);
    }

    private static List<SensorPlan> Solve(
        List<Part> parts,
        Func<Part, List<Device>> startOf,
        SearchLimit limit,
        double effort,
        Action<double, double>? progress)
    {
        var families = parts.GroupBy(Twins.KeyOf).Select(family => family.ToList()).ToList();
        var searches = InParallel(families, family =>
            limit.Interrupted.IsCancellationRequested ? null : new PartSearch(family[0], startOf(family[0]), limit));
        var started = searches
            .Zip(families)
            .Where(pair => pair.First is not null)
            .Select(pair => (Search: pair.First!, Copies: pair.Second.Count))
            .ToList();
        Improve(started, limit.Share(0.92), effort, progress);
        InParallel(started, each =>
        {
            each.Search.Loosen(limit);
            return true;
        });

        var plans = new Dictionary<Part, SensorPlan>();
        foreach (var (search, family) in searches.Zip(families))
        {
            foreach (var part in family)
            {
                var devices =
                    search is null ? []
                    : part == search.Part ? search.Best
                    : Twins.Copy(search.Best, search.Part, part);
                plans[part] = new SensorPlan(devices, Math.Min(search?.Bound ?? 0, Device.CostOf(devices)));
            }
        }

        return parts.ConvertAll(part => plans[part]);
    }

    private static void Improve(
        List<(PartSearch Search, int Copies)> all,
        SearchLimit limit,
        double effort,
        Action<double, double>? progress)
    {
        static double Weight((PartSearch Search, int Copies) each) =>
            Math.Max(2, each.Search.Best.Count) * Math.Sqrt(each.Copies);

        var (forSensor, spent) = (FirstWork, 0.0);
        var best = (Cost: double.PositiveInfinity, Spent: 0.0);
        while (true)
        {
            var cost = all.Sum(each => each.Copies * each.Search.Cost);
            best = cost == best.Cost ? best : (cost, spent);
            progress?.Invoke(cost, all.Sum(each => each.Copies * Math.Min(each.Search.Bound, each.Search.Cost)));
            var open = all.Where(each => !each.Search.IsDone).OrderByDescending(Weight).ToList();
            var sensors = open.Sum(Weight);
            var allowed = Math.Min(
                effort * (MostWork + WorkForSensor * Math.Min(sensors, 5_000)),
                2 * best.Spent + effort * Patience);
            if (open.Count == 0 || limit.IsReached || (!limit.IsTimed && spent >= allowed))
            {
                return;
            }

            forSensor = Math.Min(forSensor, Math.Max(FirstWork, LongestRound / sensors));

            // If the time runs out within the round, it is the bounds that go without.
            var jobs = open.SelectMany(each => each.Search.Jobs((long)(forSensor * Weight(each)), limit))
                .OrderBy(job => job.OnlyBounds)
                .ToList();
            Array.ForEach(InParallel(jobs, job => limit.IsReached ? null : job.Run()), accept => accept?.Invoke());
            (spent, forSensor) = (spent + forSensor * sensors, 2 * forSensor);
        }
    }

    /// <summary>Hands out the items one at a time and in order, since they differ widely in size.</summary>
    private static TResult[] InParallel<TItem, TResult>(List<TItem> items, Func<TItem, TResult> run)
    {
        var results = new TResult[items.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        var numbers = Partitioner.Create(Enumerable.Range(0, items.Count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(numbers, options, i => results[i] = run(items[i]));
        return results;
    }
}
