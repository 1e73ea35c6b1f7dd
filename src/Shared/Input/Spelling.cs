namespace FieldKit.Shared.Input;

/// <summary>Words for messages: what the user probably meant, and what they wrote.</summary>
internal static class Spelling
{
    private const int LongestQuoted = 60;

    /// <summary>The known word with the fewest edits from this one, whatever the letter case.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        var typed = Shortened(word).ToLowerInvariant();
        return known.MinBy(candidate => Distance(typed, Shortened(candidate).ToLowerInvariant()));
    }

    /// <summary>"; did you mean 'x'?", or nothing when no word is known.</summary>
    public static string Suggestion(string word, IEnumerable<string> known) =>
        Nearest(word, known) switch
        {
            null => "",
            var nearest when HasLooseAccent(word) != HasLooseAccent(nearest) =>
                $"; did you mean {Quote(nearest)}? One of the two stores an accent apart from its letter: type both again",
            var nearest => $"; did you mean {Quote(nearest)}?",
        };

    /// <summary>The user's text in quotes, short and without characters that a terminal would obey.</summary>
    public static string Quote(string text) => $"'{Printable(Shortened(text))}'";

    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    private static bool HasLooseAccent(string text) => text.AsSpan().ContainsAnyInRange('\u0300', '\u036F');

    private static string Shortened(string text) => text.Length <= LongestQuoted ? text : text[..LongestQuoted] + "...";

    // A word that holds the other ("battery" and "battery_hours") is near however much longer it is.
    private static double Distance(string a, string b)
    {
        var nested = Math.Min(a.Length, b.Length) >= 3
            && (a.Contains(b, StringComparison.Ordinal) || b.Contains(a, StringComparison.Ordinal));
        return Edits(a, b) / (double)Math.Max(1, Math.Max(a.Length, b.Length)) / (nested ? 2 : 1);
    }

    /// <summary>Insertions, deletions, changes and swaps of neighbours.</summary>
    private static int Edits(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                var change = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                var swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                var insertOrDelete = Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1;
                edits[i, j] = Math.Min(insertOrDelete, swapped ? Math.Min(change, edits[i - 2, j - 2] + 1) : change);
            }
        }

        return edits[a.Length, b.Length];
    }
}
