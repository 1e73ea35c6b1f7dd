using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Importing.Dxf;

/// <summary>A named group of entities that an INSERT places.</summary>
internal sealed record DxfBlock(DxfEntity Head, List<DxfEntity> Entities);

/// <summary>
/// The parts of an ASCII DXF file that a floor plan needs. The file is pairs of lines: a group code, then its value.
/// </summary>
internal sealed partial class DxfFile(string source)
{
    private const int MostMegabytes = 256;

    private string? section;
    private List<DxfEntity>? open;
    private bool hasEntities;

    public List<DxfEntity> Entities { get; } = [];

    public Dictionary<string, DxfBlock> Blocks { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>From <c>$INSUNITS</c>; null for a unitless drawing.</summary>
    public LengthUnit? Unit { get; private set; }

    public static DxfFile Parse(byte[] bytes, ImportRequest request)
    {
        InputFile.CheckSize(bytes.Length, request.Source, MostMegabytes);
        var text = TextFile.Decode(bytes, request.Source, request.Format.CodePage ?? DeclaredCodePage(bytes))
            .AsMemory().TrimEnd();
        var file = new DxfFile(request.Source);
        var (line, rest) = (1 + text.Span[..^text.TrimStart().Length].Count('\n'), text.TrimStart());
        DxfEntity? entity = null;
        for (; !rest.IsEmpty && entity?.Type != "EOF"; line += 2)
        {
            var (codeText, value) = (NextLine(ref rest), NextLine(ref rest));
            if (!int.TryParse(codeText.Span, NumberStyles.Integer, CultureInfo.InvariantCulture, out var code))
            {
                var cause = $"a group code is expected here, not {Spelling.Quote(codeText.ToString())}; "
                    + "export the drawing again as ASCII DXF";
                throw new InputException(request.Source, line, cause);
            }

            if (code == 0)
            {
                file.Add(entity);
                entity = new DxfEntity(value.Trim().ToString().ToUpperInvariant(), request.Source, line);
            }
            else
            {
                entity?.Pairs.Add((code, value));
            }
        }

        file.Add(entity);
        return file.hasEntities
            ? file
            : throw new InputException(
                request.Source, line - 1, "the drawing is truncated, or has no ENTITIES section; export it again as ASCII DXF");
    }

    private static ReadOnlyMemory<char> NextLine(ref ReadOnlyMemory<char> rest)
    {
        var end = rest.Span.IndexOf('\n');
        var line = end < 0 ? rest : rest[..end];
        rest = end < 0 ? default : rest[(end + 1)..];
        return line;
    }

    private static Encoding? DeclaredCodePage(byte[] bytes)
    {
        var declared = CodePage().Match(Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 4096)));
        return (declared.Success ? TextFile.FindEncoding(declared.Groups[1].Value) : null) ?? TextFile.FindEncoding("1252");
    }

    private static LengthUnit? UnitOf(DxfEntity header)
    {
        var at = header.Pairs.FindIndex(pair => pair.Code == 9 && pair.Value.Span.Trim() is "$INSUNITS");
        return (at < 0 || at + 1 == header.Pairs.Count ? "" : header.Pairs[at + 1].Value.Span.Trim()) switch
        {
            "1" => LengthUnit.Inch,
            "2" => LengthUnit.Foot,
            "4" => LengthUnit.Millimetre,
            "5" => LengthUnit.Centimetre,
            "6" => LengthUnit.Metre,
            "10" => new LengthUnit("yd", 0.9144),
            "14" => new LengthUnit("dm", 0.1),
            "21" => new LengthUnit("US survey feet", 1200.0 / 3937),
            _ => null,
        };
    }

    [GeneratedRegex(@"\$DWGCODEPAGE\s+3\s+(?:ANSI_|DOS)([0-9]{3,4})\s", RegexOptions.IgnoreCase)]
    private static partial Regex CodePage();

    private void Add(DxfEntity? entity)
    {
        switch (entity?.Type)
        {
            case null or "EOF" or "SEQEND":
                break;
            case "SECTION":
                section = entity.Text(2)?.ToUpperInvariant();
                open = section == "ENTITIES" ? Entities : null;
                Unit = section == "HEADER" ? UnitOf(entity) : Unit;
                break;
            case "ENDSEC" or "ENDBLK":
                hasEntities |= section == "ENTITIES" && entity.Type == "ENDSEC";
                open = entity.Type == "ENDBLK" && section == "ENTITIES"
                    ? throw new InputException(source, entity.Line, "a block ends that never began")
                    : null;
                break;
            case "BLOCK" when section == "BLOCKS":
                open = [];
                Blocks[entity.Text(2) ?? ""] = new DxfBlock(entity, open);
                break;
            case "VERTEX":
                open?.LastOrDefault()?.Vertices.Add(entity);
                break;
            default:
                open?.Add(entity);
                break;
        }
    }
}
