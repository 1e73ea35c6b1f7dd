using System.CommandLine;

namespace FieldKit.Planner.Estimating;

internal static class EstimateCommand
{
    public static Command Create() => new("estimate");
}
