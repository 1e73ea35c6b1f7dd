namespace FieldKit.Benchmarks.Api;

/// <summary>Measured times of one kind of work.</summary>
internal sealed class Latencies
{
    private readonly List<double> _milliseconds = [];

    /// <summary>In milliseconds. It includes compiling code that had not run before.</summary>
    public double First => _milliseconds[0];

    public void Add(TimeSpan time) => _milliseconds.Add(time.TotalMilliseconds);

    /// <summary>In milliseconds, by the nearest rank.</summary>
    public double Percentile(double percent) =>
        _milliseconds.Order().ElementAt((int)Math.Ceiling(_milliseconds.Count * percent / 100) - 1);

    public override string ToString() =>
        $"median {Percentile(50):0.0} ms, p99 {Percentile(99):0.0} ms, worst {Percentile(100):0.0} ms of {_milliseconds.Count}";
}
