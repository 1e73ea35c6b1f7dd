using System.CommandLine;

namespace FieldKit.Planner.SetCover;

internal static class SolveCommand
{
    public static Command Create() => new("solve");
}
