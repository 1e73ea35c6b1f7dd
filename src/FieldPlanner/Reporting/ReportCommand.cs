using System.CommandLine;

namespace FieldKit.Planner.Reporting;

internal static class ReportCommand
{
    public static Command Create() => new("report");
}
