using System.Buffers;
using System.Buffers.Text;
using System.Text;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Importing.Ifc;

/// <summary>An ISO 10303-21 file. It is indexed in one pass, and only the few entities that are asked for are parsed.</summary>
internal sealed class StepFile
{
    /// <summary>Look-ups in all: far more than the spaces of any building take, and an end to references that multiply.</summary>
    private const int MostLookUps = 20_000_000;

    private static readonly SearchValues<byte> Marks = SearchValues.Create(";'/"u8);

    private readonly byte[] bytes;
    private readonly Encoding encoding;
    private readonly Dictionary<long, (int Start, int Length, int Line)> places = [];
    private readonly Dictionary<string, List<long>> byType = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<long, StepValue> parsed = [];
    private int lookUps;

    public StepFile(byte[] content, ImportRequest request)
    {
        Source = request.Source;
        encoding = TextFile.EncodingOf(content, Source, request.Format.CodePage ?? Encoding.Latin1, "");
        (bytes, encoding) = encoding is UnicodeEncoding or UTF32Encoding
            ? (Encoding.Convert(encoding, Encoding.UTF8, content), Encoding.UTF8)
            : (content, encoding);
        Index();
    }

    public string Source { get; }

    public string Schema { get; private set; } = "IFC";

    public IEnumerable<StepValue> All(string type) => byType.GetValueOrDefault(type, []).Select(Find);

    public StepValue Find(long id)
    {
        if (++lookUps > MostLookUps)
        {
            throw new InputException(
                Source, $"its spaces refer to more than the limit of {MostLookUps:N0} parts; export them with simpler shapes");
        }

        if (!parsed.TryGetValue(id, out var entity))
        {
            var (start, length, line) = places.TryGetValue(id, out var place)
                ? place
                : throw new UnreadableShapeException($"#{id} is not in the file");
            parsed[id] = entity = new StepParser(encoding.GetString(bytes, start, length), this, line).ReadEntity(id);
        }

        return entity;
    }

    private void Index()
    {
        var (start, line, lineEnd) = (0, 1, bytes.Contains((byte)'\n') ? (byte)'\n' : (byte)'\r');
        for (var at = 0; bytes.AsSpan(at).IndexOfAny(Marks) is >= 0 and var offset;)
        {
            at += offset;
            var rest = bytes.AsSpan(at + 1);
            var skip = bytes[at] switch
            {
                (byte)'\'' => rest.IndexOf((byte)'\'') is >= 0 and var end ? end + 1 : rest.Length,
                (byte)'/' when rest.StartsWith((byte)'*') => rest.IndexOf("*/"u8) is >= 0 and var end ? end + 2 : rest.Length,
                _ => 0,
            };
            var statement = bytes.AsSpan(start..at).TrimStart(" \t\r\n"u8);
            if (bytes[at] == ';' && statement.StartsWith("END-ISO-10303-21"u8))
            {
                return;
            }

            // A comment between statements is no part of the next one.
            if (bytes[at] == ';' || (bytes[at] == '/' && statement.IsEmpty))
            {
                Add(statement, at - statement.Length, line + bytes.AsSpan(start..(at - statement.Length)).Count(lineEnd));
                line += bytes.AsSpan(start..(at + skip + 1)).Count(lineEnd);
                start = at + skip + 1;
            }

            at += skip + 1;
        }

        throw new InputException(Source, line, "the model is truncated, or a quote here is never closed; export it again as IFC");
    }

    private void Add(ReadOnlySpan<byte> statement, int start, int line)
    {
        if (statement.StartsWith("FILE_SCHEMA"u8)
            && encoding.GetString(statement).Split('\'') is [_, { Length: < 20 } schema, ..])
        {
            Schema = schema;
        }

        if (!statement.StartsWith((byte)'#'))
        {
            return;
        }

        var (equals, bracket) = (statement.IndexOf((byte)'='), statement.IndexOf((byte)'('));
        if (equals < 0 || bracket < equals || bracket - equals > 200
            || !Utf8Parser.TryParse(statement[1..equals], out long id, out _))
        {
            throw new InputException(Source, line, "this is not an entity such as #12=IFCSPACE(...); export the model again");
        }

        if (!places.TryAdd(id, (start + equals + 1, statement.Length - equals - 1, line)))
        {
            throw new InputException(Source, line, $"#{id} is already defined on line {places[id].Line}; export the model again");
        }

        Span<char> name = stackalloc char[bracket - equals - 1];
        Encoding.Latin1.GetChars(statement[(equals + 1)..bracket], name);
        var lookup = byType.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!lookup.TryGetValue(name.Trim(), out var ids))
        {
            lookup[name.Trim()] = ids = [];
        }

        ids.Add(id);
    }
}
