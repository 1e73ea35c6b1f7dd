using FieldKit.Shared.Input;

namespace FieldKit.Planner.Importing;

internal enum NoteKind
{
    Took,
    Skipped,
    Assumed,
    Repaired,

    /// <summary>What the walls of a drawing did not enclose.</summary>
    Open,
}

/// <summary>What an import did. Things noted under the same heading share one line.</summary>
internal sealed class ImportNotes
{
    private const int MostNamed = 12;

    private readonly OrderedDictionary<(NoteKind Kind, string Heading), Tally> notes = [];

    public void Say(NoteKind kind, string sentence) => notes.TryAdd((kind, sentence), new Tally());

    /// <summary>Counts one more thing under the heading, by name if it has one.</summary>
    public void Count(NoteKind kind, string heading, string? name = null)
    {
        Say(kind, heading);
        var tally = notes[(kind, heading)];
        tally.Count++;
        if (name is not null && tally.Names.Count < MostNamed)
        {
            tally.Names.Add(name);
        }
    }

    public IReadOnlyList<string> Of(NoteKind kind) =>
        [.. notes.Where(note => note.Key.Kind == kind).Select(note => Spelling.Printable(note.Key.Heading + note.Value))];

    public IEnumerable<string> Lines() =>
        Enum.GetValues<NoteKind>().SelectMany(kind => Of(kind).Select(line => $"{kind + ":",-9} {line}"));

    private sealed class Tally
    {
        public int Count { get; set; }

        public List<string> Names { get; } = [];

        public override string ToString() => (Count, Names.Count) switch
        {
            (0, _) => "",
            (_, 0) => $" ({Count})",
            _ => $" ({Count}): {string.Join(", ", Names)}{(Count > Names.Count ? ", ..." : "")}",
        };
    }
}
