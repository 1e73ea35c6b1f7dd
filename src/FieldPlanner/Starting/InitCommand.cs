using System.CommandLine;

namespace FieldKit.Planner.Starting;

internal static class InitCommand
{
    public static Command Create() => new("init");
}
