namespace FieldKit.Benchmarks;

/// <summary>What a benchmark is given: the reference inputs, and the table that it fills.</summary>
/// <param name="inputs">A folder with <c>sites/</c> and <c>data/</c>, or null.</param>
internal sealed class Bench(string? inputs)
{
    public int Missed { get; private set; }

    /// <summary>The path of a reference input, or null, with a row that says so, when it is not there.</summary>
    public string? Input(string relative)
    {
        var path = inputs is null ? null : Path.GetFullPath(Path.Combine(inputs, relative));
        if (Path.Exists(path))
        {
            return path;
        }

        Console.WriteLine($"| {relative} | | | | skipped: not under --inputs |");
        return null;
    }

    /// <summary>Prints a row. <paramref name="met"/> is null for a figure that has no target.</summary>
    public void Row(string work, string measured, string target = "", bool? met = null, string reference = "")
    {
        Missed += met == false ? 1 : 0;
        var verdict = met switch { true => "met", false => "MISSED", _ => "" };
        Console.WriteLine($"| {work} | {measured} | {target} | {reference} | {verdict} |");
    }
}
