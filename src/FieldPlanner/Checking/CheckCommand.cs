using System.CommandLine;

namespace FieldKit.Planner.Checking;

internal static class CheckCommand
{
    public static Command Create() => new("check");
}
