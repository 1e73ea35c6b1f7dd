using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Placement.Sliding;

/// <summary>
/// Lets a net settle. Each tie is a spring that pulls only when its knot is out of range, and sensors that are too close
/// push apart. The descent is Jacobi's with Nesterov's momentum, which carries slack across a large room in few steps.
/// </summary>
internal sealed class Springs
{
    private const long TieWork = 14,
        BodyWork = 25;

    private readonly Net net;
    private readonly Slider[] sliders;
    private readonly double margin;
    private readonly double separation;
    private readonly List<(int First, int Second)> neighbours = [];

    // Bodies are the sensors and then the knots.
    private readonly Point3[] at;
    private readonly Point3[] previous;
    private readonly Point3[] pull;
    private readonly double[] mass;

    public Springs(Net net, Slider[] sliders, double margin, double separation)
    {
        (this.net, this.sliders, this.margin) = (net, sliders, margin);
        this.separation = separation + 0.004;
        at = [.. net.Sensors.Select(sensor => sensor.At), .. net.Knots.Select(knot => knot.At)];
        (previous, pull, mass) = ([.. at], new Point3[at.Length], new double[at.Length]);

        var reach =
            separation + 4 * Net.Skin * net.Sensors.Take(sliders.Length).Select(sensor => sensor.Radius).DefaultIfEmpty().Max();
        var index = new PlanIndex(2 * reach);
        for (var i = 0; i < sliders.Length; i++)
        {
            foreach (var other in index.Near(at[i], reach))
            {
                if (ReferenceEquals(sliders[i].Surface.Room, sliders[other].Surface.Room)
                    && at[i].DistanceTo(at[other]) < reach
                    && double.IsFinite(Math.Min(sliders[i].Surface.Step, sliders[other].Surface.Step)))
                {
                    neighbours.Add((other, i));
                }
            }

            index.Add(at[i], i);
        }

        Crowding = neighbours.Sum(pair =>
            Math.Pow(
                Math.Max(0, separation + 0.002 - at[pair.First].DistanceTo(at[pair.Second])) / net.Sensors[pair.First].Radius,
                2));
    }

    /// <summary>The energy, at the start, of the sensors that are too close.</summary>
    public double Crowding { get; }

    /// <summary>Moves the sliders, none further than <paramref name="stride"/> of its radius, and returns the work.</summary>
    public long Settle(int steps, double stride)
    {
        var (energy, run, step) = (double.PositiveInfinity, 0, 0);
        for (; step < steps && energy > 1e-14; step++)
        {
            var now = PullTies() + PushNeighbours();
            run = now > energy ? 0 : run + 1;
            energy = now;
            Move(momentum: step == steps - 1 || now <= 1e-14 ? 0 : run / (run + 3.0), stride);
        }

        for (var i = 0; i < sliders.Length; i++)
        {
            sliders[i] = sliders[i] with { At = previous[i] };
        }

        return step * (TieWork * net.Knots.Sum(knot => knot.Sensors.Length) + BodyWork * at.Length);
    }

    private double PullTies()
    {
        Array.Clear(pull);
        Array.Clear(mass);
        var energy = 0.0;
        var body = net.Sensors.Count;
        foreach (var knot in net.Knots)
        {
            foreach (var number in knot.Sensors)
            {
                var sensor = net.Sensors[number];
                var offset = at[body] - at[number];
                var stretch = sensor.GapOf(offset) + (number < sliders.Length ? margin : 0);
                if (stretch > 0)
                {
                    offset = offset with { Z = offset.Z * sensor.VerticalWeight };
                    var level = number >= sliders.Length || sliders[number].Surface.Bounds.Size.Z == 0;
                    var stiffness = Math.Max(
                        1,
                        (level ? offset.XY.Dot(offset.XY) : offset.Dot(offset)) / (sensor.Radius * sensor.Radius));
                    pull[number] += offset * stretch;
                    pull[body] -= offset * stretch;
                    mass[number] += stiffness;
                    mass[body] += stiffness;
                    energy += stretch * stretch;
                }
            }

            body++;
        }

        return energy;
    }

    private double PushNeighbours()
    {
        var energy = 0.0;
        foreach (var (first, second) in neighbours)
        {
            var offset = at[second] - at[first];
            var overlap = separation - offset.Length;
            if (overlap > 0)
            {
                var push =
                    (offset.Length < 1e-9 ? new Point3(Math.Cos(second), Math.Sin(second), 0) : offset * (1 / offset.Length))
                    * (4 * overlap);
                pull[first] -= push;
                pull[second] += push;
                mass[first] += 4;
                mass[second] += 4;
                energy += 4 * Math.Pow(overlap / net.Sensors[first].Radius, 2);
            }
        }

        return energy;
    }

    /// <summary><see cref="previous"/> holds where bodies are; <see cref="at"/> is where their momentum points.</summary>
    private void Move(double momentum, double stride)
    {
        for (var body = 0; body < at.Length; body++)
        {
            var step = mass[body] == 0 ? default : pull[body] * (0.7 / mass[body]);
            if (step == default && at[body] == previous[body])
            {
                continue;
            }

            var next = at[body];
            if (body >= net.Sensors.Count)
            {
                next += net.Knots[body - net.Sensors.Count].Free(step);
            }
            else if (body < sliders.Length)
            {
                var (start, farthest) = (net.Sensors[body].At, stride * net.Sensors[body].Radius);
                next = sliders[body].Surface.Project(next + step);
                next =
                    next.DistanceTo(start) > farthest
                        ? sliders[body].Surface.Project(start.Toward(next, farthest / next.DistanceTo(start)))
                        : next;
            }

            (at[body], previous[body]) = (next + (next - previous[body]) * momentum, next);
        }
    }
}
