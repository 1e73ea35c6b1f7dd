using System.CommandLine;

namespace FieldKit.Planner.Scheduling;

internal static class ScheduleCommand
{
    public static Command Create() => new("schedule");
}
