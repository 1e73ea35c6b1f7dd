using FieldKit.Shared.Input;

namespace FieldKit.Shared.Documents;

/// <summary>The ids of one kind that a document has used so far, each with its line.</summary>
internal sealed class IdList(string kind)
{
    private readonly Dictionary<string, int> lines = [];

    public IEnumerable<string> All => lines.Keys;

    /// <summary>What is wrong with the text as an id or name, if anything.</summary>
    public static string? FaultOf(string id) => id switch
    {
        _ when string.IsNullOrWhiteSpace(id) => "is empty; fill it in",
        { Length: > SiteLimits.IdLength } => $"is longer than the limit of {SiteLimits.IdLength} characters",
        _ => id.Contains('\0') ? "holds a NUL character; remove it" : null,
    };

    public bool Contains(string id) => lines.ContainsKey(id);

    /// <summary>Reads and adds the id of an item.</summary>
    public string? Add(Entry item)
    {
        if (!item.IsMap)
        {
            if (item.IsNull)
            {
                item.Fail($"an item of '{item.Name}' is empty; fill it in or remove it");
            }

            return null;
        }

        var entry = item["id"].Required($"{kind}-{lines.Count + 1}");
        var id = entry.Text();
        if (id is not null && Add(id, entry.Line) is { } fault)
        {
            entry.Fail(fault);
        }

        return id;
    }

    /// <summary>Returns what is wrong with the id, if anything.</summary>
    public string? Add(string id, int line)
    {
        if (FaultOf(id) is { } fault)
        {
            return $"the id {fault}";
        }

        return lines.TryAdd(id, line)
            ? null
            : $"the {kind} id {Spelling.Quote(id)} is already used on line {lines[id]}; rename one of them";
    }
}
