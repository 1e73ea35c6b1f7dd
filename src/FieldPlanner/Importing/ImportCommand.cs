using System.CommandLine;

namespace FieldKit.Planner.Importing;

internal static class ImportCommand
{
    public static Command Create() => new("import");
}
