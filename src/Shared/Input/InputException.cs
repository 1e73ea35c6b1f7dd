namespace FieldKit.Shared.Input;

/// <summary>One thing wrong with what a user gave.</summary>
/// <param name="Source">The file or option.</param>
/// <param name="Line">From 1; null when the fault has no one place.</param>
/// <param name="Cause">What is wrong and, where there is one, the way to mend it.</param>
internal sealed record InputError(string Source, int? Line, string Cause)
{
    public override string ToString() => Line is null ? $"{Source}: {Cause}" : $"{Source}, line {Line}: {Cause}";
}

/// <summary>Bad input, with every error found. A command prints it and exits with 2; the API answers 400.</summary>
internal sealed class InputException(IReadOnlyList<InputError> errors) : Exception(string.Join('\n', errors))
{
    public InputException(string source, string cause)
        : this([new InputError(source, null, cause)])
    {
    }

    public InputException(string source, int line, string cause)
        : this([new InputError(source, line, cause)])
    {
    }

    public IReadOnlyList<InputError> Errors { get; } = errors;
}
