using System.Globalization;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.SetCover;

/// <summary>Numbers parted by white space. Each read names what it expects, and of which row or column, for its error.</summary>
internal sealed class NumberStream(string text, string source)
{
    private const double MostCost = 1e12;
    private const int MostQuoted = 20;

    private int start;

    /// <summary>Characters read so far.</summary>
    public int Position { get; private set; }

    public int Whole(string what, int? owner, int least, int most)
    {
        var word = Next(what, owner);
        var isWhole = int.TryParse(word, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value);
        return isWhole && value >= least && value <= most
            ? value
            : throw Fault($"{Name(what, owner)} must be a whole number from {least} to {most}, not '{Quoted(word)}'");
    }

    public double Cost(string what, int owner)
    {
        var word = Next(what, owner);
        var isNumber = double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber && value is >= 0 and <= MostCost
            ? value
            : throw Fault($"{Name(what, owner)} must be a number from 0 to {MostCost:0}, not '{Quoted(word)}'");
    }

    public void ExpectNewLine(string what, int owner)
    {
        if (text.AsSpan(Position).TrimStart(" \t") is [not '\n', ..])
        {
            throw Fault($"{Name(what, owner)} must start on a new line");
        }
    }

    public void ExpectEnd(string last)
    {
        if (Word() is { IsEmpty: false } word)
        {
            throw Fault($"'{Quoted(word)}' follows {last}, which the first line says is the last");
        }
    }

    private static string Name(string what, int? owner) => owner is null ? what : $"{what} {owner}";

    private static string Quoted(ReadOnlySpan<char> word) =>
        string.Concat(word[..Math.Min(word.Length, MostQuoted)].ToArray()
            .Select(letter => char.IsControl(letter) ? '?' : letter));

    private ReadOnlySpan<char> Next(string what, int? owner) =>
        Word() is { IsEmpty: false } word ? word : throw Fault($"the file ends before {Name(what, owner)}");

    private ReadOnlySpan<char> Word()
    {
        var first = Position;
        while (first < text.Length && char.IsWhiteSpace(text[first]))
        {
            first++;
        }

        var end = first;
        while (end < text.Length && !char.IsWhiteSpace(text[end]))
        {
            end++;
        }

        (start, Position) = (end > first ? first : start, end);
        return text.AsSpan(first, end - first);
    }

    private InputException Fault(string cause) => new(source, text.AsSpan(0, start).Count('\n') + 1, cause);
}
