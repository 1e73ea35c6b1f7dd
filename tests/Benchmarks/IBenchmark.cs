namespace FieldKit.Benchmarks;

/// <summary>A group of measurements. Every class that implements this is found and run.</summary>
internal interface IBenchmark
{
    /// <summary>The word that selects it: <c>scripts/bench NAME</c>.</summary>
    string Name { get; }

    Task RunAsync(Bench bench);
}
