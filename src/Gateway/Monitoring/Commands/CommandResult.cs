namespace FieldKit.Gateway.Monitoring.Commands;

internal enum Outcome
{
    Done,
    NotFound,
    Conflict,
    Invalid,
}

/// <summary>How a command ended. One that was refused has changed nothing, and its message says why.</summary>
internal sealed record CommandResult(Outcome Outcome, string Message = "")
{
    public static CommandResult Done { get; } = new(Outcome.Done);

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static CommandResult NotFound(string kind, string id) => new(Outcome.NotFound, $"There is no {kind} '{id}'.");

    public static CommandResult Conflict(string message) => new(Outcome.Conflict, message);

    public static CommandResult Invalid(string message) => new(Outcome.Invalid, message);
}
