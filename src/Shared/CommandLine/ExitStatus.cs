namespace FieldKit.Shared.CommandLine;

internal static class ExitStatus
{
    public const int GoalMet = 0;

    /// <summary>The best output is still written.</summary>
    public const int GoalMissed = 1;

    /// <summary>No output file is touched.</summary>
    public const int BadInput = 2;

    public static int Of(bool goalMet) => goalMet ? GoalMet : GoalMissed;
}
