namespace FieldKit.Shared.Input;

/// <summary>Collects what is wrong with one input, so that its author sees all of it at once.</summary>
internal sealed class ErrorList(string source)
{
    /// <summary>Reading stops here: more would help nobody, and a hopeless file is refused quickly.</summary>
    public const int MostErrors = 100;

    private readonly List<InputError> errors = [];

    public string Source => source;

    public void Add(int? line, string cause) => Add(new InputError(source, line, cause));

    public void Add(InputError error)
    {
        // A fault of a table's header is met again in every row.
        if (errors.Contains(error))
        {
            return;
        }

        errors.Add(error);
        if (errors.Count == MostErrors)
        {
            throw new InputException([.. InOrder(), new InputError(source, null, $"reading stopped after {MostErrors} errors")]);
        }
    }

    /// <summary>Runs one step of reading; if it refuses its input, notes why and returns the default.</summary>
    public T? Try<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException refusal) when (errors.Count < MostErrors)
        {
            foreach (var error in refusal.Errors)
            {
                Add(error);
            }

            return default;
        }
    }

    public void ThrowIfAny()
    {
        if (errors.Count > 0)
        {
            throw new InputException(InOrder());
        }
    }

    private InputError[] InOrder() =>
        [.. errors.OrderBy(error => error.Source != source).ThenBy(error => error.Line ?? int.MaxValue)];
}
