using System.CommandLine;

namespace FieldKit.Planner.Placement;

internal static class PlanCommand
{
    public static Command Create() => new("plan");
}
