using FieldKit.Planner.CommandLine;
using FieldKit.Planner.SetCover;

namespace FieldKit.Planner.Placement.Budgets;

/// <summary>Chooses the sensors that cover most for a sum: greedily from both ends, then by exchanging a few at a time.</summary>
internal sealed class MostCoverage
{
    private const double MostColumns = 20_000;

    /// <summary>Gains updated and columns compared in the exchanges of one choice.</summary>
    private const long MostWork = 60_000_000;

    private readonly PlacementTask task;
    private readonly Audience audience;
    private readonly List<Device> devices;
    private readonly Dictionary<Device, int> columnOf;
    private readonly CoverProblem problem = new();
    private readonly int[] depths;
    private readonly double[] gains;

    /// <summary>By column: the chosen columns that rule it out, itself included.</summary>
    private readonly int[] bars;
    private readonly List<int> chosen = [];
    private double worth;
    private long work;

    /// <param name="task">What to cover.</param>
    /// <param name="known">Devices of full plans; they join a grid of places.</param>
    public MostCoverage(PlacementTask task, IEnumerable<Device> known)
    {
        this.task = task;
        var types = task.UsefulTypes();
        var spacing = types.Min(type => type.Range) / 5;
        for (var i = 0; i < 40 && types.Count * task.Mounts.Surfaces.Sum(surface => surface.CountAt(spacing)) > MostColumns; i++)
        {
            spacing *= 1.1;
        }

        List<Device> planned = [.. known];
        devices =
        [
            .. planned.Union(task.Mounts.Places(spacing).SelectMany(place => types.Select(type => new Device(place, type)))),
        ];
        columnOf = devices.Index().ToDictionary(each => each.Item, each => each.Index);
        audience = new Audience(task, Math.Clamp(60 * planned.Count, 4_000, 150_000));
        (depths, gains, bars) = (new int[audience.Count], new double[devices.Count], new int[devices.Count]);
        Array.ForEach(depths, _ => problem.AddRow(1));
        foreach (var device in devices)
        {
            var points = audience.CoveredBy(device.In(task.Scene));
            gains[problem.AddColumn(device.Type.Cost, points)] = points.Sum(point => Step(point, 0));
        }

        foreach (var (first, second) in task.Mounts.Clashes(devices.ConvertAll(device => device.Place)))
        {
            problem.AddConflict(first, second);
        }
    }

    private double Cost => chosen.Sum(problem.Cost);

    /// <param name="kept">Part of every choice.</param>
    /// <param name="tooDear">A good plan that costs too much, to thin out.</param>
    /// <param name="budget">For all of them together.</param>
    /// <param name="limit">Ends the exchanges early.</param>
    public List<Device> Choose(List<Device> kept, List<Device> tooDear, double budget, SearchLimit limit)
    {
        var (best, most) = (new List<int>(), double.NegativeInfinity);
        foreach (var start in new[] { tooDear, [] })
        {
            Become([]);
            Become(kept.Concat(start).Select(device => columnOf[device]));
            while (chosen.Count > kept.Count && CoverCosts.IsBelow(budget, Cost))
            {
                // A large plan is thinned a hundredth at a time.
                var weakest = chosen
                    .Skip(kept.Count)
                    .OrderBy(column => LossOf(column) / problem.Cost(column))
                    .Take(1 + chosen.Count / 100)
                    .ToList();
                weakest.ForEach(Drop);
            }

            Fill(budget);
            Exchange(kept.Count, budget, limit);
            (best, most) = worth > most ? ([.. chosen], worth) : (best, most);
        }

        return best.ConvertAll(column => devices[column]);
    }

    private void Exchange(int kept, double budget, SearchLimit limit)
    {
        var (random, end) = (new Random(task.Seed), work + MostWork * task.Effort);
        for (var idle = 0; idle < 200 + 10 * chosen.Count && chosen.Count > kept && work < end && !limit.IsReached; idle++)
        {
            var (before, worthBefore) = (chosen.ToList(), worth);
            var centre = devices[chosen[random.Next(kept, chosen.Count)]].Place.At;
            chosen
                .Skip(kept)
                .OrderBy(column => devices[column].Place.At.DistanceTo(centre))
                .Take(random.Next(1, 5))
                .ToList()
                .ForEach(Drop);

            // A random first step gets out of a rut, and starts the first layer where k is above 1.
            var column = random.Next(devices.Count);
            if (random.Next(3) == 0 && bars[column] == 0 && !CoverCosts.IsBelow(budget, Cost + problem.Cost(column)))
            {
                Take(column);
            }

            Fill(budget);
            idle = worth > worthBefore + 1e-7 ? 0 : idle;
            if (worth < worthBefore - 1e-8)
            {
                Become(before);
            }
        }
    }

    private void Fill(double budget)
    {
        for (var left = budget * (1 + CoverCosts.Tolerance) - Cost; ;)
        {
            var (best, most) = (-1, 0.0);
            for (var column = 0; column < gains.Length; column++)
            {
                if (gains[column] > 1e-9
                    && gains[column] > most * problem.Cost(column)
                    && bars[column] == 0
                    && problem.Cost(column) <= left)
                {
                    (best, most) = (column, gains[column] / problem.Cost(column));
                }
            }

            work += gains.Length;
            if (best < 0)
            {
                return;
            }

            Take(best);
            left -= problem.Cost(best);
        }
    }

    /// <summary>Chooses these columns in this order, but for any that an earlier one rules out.</summary>
    private void Become(IEnumerable<int> columns)
    {
        List<int> wanted = [.. columns.Distinct()];
        chosen.Except(wanted).ToList().ForEach(Drop);
        foreach (var column in wanted.Where(column => bars[column] == 0))
        {
            Take(column);
        }

        var taken = chosen.ToHashSet();
        chosen.Clear();
        chosen.AddRange(wanted.Where(taken.Contains));
        work += 20L * wanted.Count;
    }

    private double Step(int point, int depth) => audience.Worth(point, depth + 1) - audience.Worth(point, depth);

    private double LossOf(int column)
    {
        var loss = 0.0;
        foreach (var point in problem.RowsOf(column))
        {
            loss += Step(point, depths[point] - 1);
        }

        return loss;
    }

    private void Take(int column)
    {
        chosen.Add(column);
        Count(column, 1);
    }

    private void Drop(int column)
    {
        chosen.Remove(column);
        Count(column, -1);
    }

    private void Count(int column, int change)
    {
        bars[column] += change;
        foreach (var other in problem.ConflictsOf(column))
        {
            bars[other] += change;
        }

        foreach (var point in problem.RowsOf(column))
        {
            var (before, after) = (depths[point], depths[point] += change);
            var shift = Step(point, after) - Step(point, before);
            worth += audience.Worth(point, after) - audience.Worth(point, before);
            foreach (var other in shift == 0 ? [] : problem.ColumnsOf(point))
            {
                gains[other] += shift;
            }

            work += 40 + problem.ColumnsOf(point).Length;
        }
    }
}
