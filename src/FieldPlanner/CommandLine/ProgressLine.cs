using System.Diagnostics;

namespace FieldKit.Planner.CommandLine;

/// <summary>One line of standard error that is rewritten in place. It stays silent unless that is a terminal.</summary>
internal sealed class ProgressLine(TextWriter error)
{
    private readonly bool isTerminal = error == Console.Error && !Console.IsErrorRedirected;
    private readonly Stopwatch watch = Stopwatch.StartNew();
    private int width;

    public void Show(string text) => Write($"{watch.Elapsed.TotalSeconds,5:0.0} s  {text}  (Ctrl+C keeps the best so far)");

    public void Clear() => Write("");

    private void Write(string line)
    {
        if (isTerminal && line.Length + width > 0)
        {
            // Two more, for the ^C that a terminal echoes.
            error.Write($"\r{line.PadRight(width + 2)}\r");
            width = line.Length;
        }
    }
}
