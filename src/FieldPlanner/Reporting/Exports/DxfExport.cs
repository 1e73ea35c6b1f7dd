using System.Globalization;
using System.Text;
using FieldKit.Shared.Drawing;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Reporting.Exports;

/// <summary>
/// Positions, holes and radio links as an ASCII DXF of release 12, which every CAD program reads. It is in the
/// coordinates and unit of the drawing that the site came from, so inserted at (0, 0) it lies over that drawing.
/// </summary>
internal sealed class DxfExport
{
    private const double SymbolMetres = 0.15;
    private const double LetterMetres = 0.2;

    /// <summary>Each kind of layer, with its AutoCAD colour number.</summary>
    private static readonly (string Kind, int Colour)[] Kinds =
        [("SENSORS", 5), ("RELAYS", 4), ("FAILED", 8), ("LABELS", 7), ("RADIO", 6), ("HOLES", 1)];

    /// <summary>Metres in each unit, by its number in $INSUNITS.</summary>
    private static readonly Dictionary<int, double> Units =
        new() { [1] = 0.0254, [2] = 0.3048, [4] = 0.001, [5] = 0.01, [6] = 1 };

    private readonly StringBuilder text = new();
    private readonly PlanSurvey survey;
    private readonly Point2 origin;
    private readonly double metresPerUnit;

    private DxfExport(PlanSurvey survey)
    {
        this.survey = survey;
        origin = survey.Site.Origin?.Drawing ?? default;
        metresPerUnit = survey.Site.Origin?.MetresPerDrawingUnit ?? 1;
    }

    public static string Write(PlanSurvey survey)
    {
        var dxf = new DxfExport(survey);
        dxf.Header();
        dxf.Tables();
        dxf.Groups((0, "SECTION"), (2, "ENTITIES"));
        foreach (var (index, level) in survey.Levels.Index())
        {
            dxf.Entities(level, index);
        }

        dxf.Groups((0, "ENDSEC"), (0, "EOF"));
        return dxf.text.ToString();
    }

    /// <summary>Whatever DXF would take for a line break, a control code or formatting is written by its code point.</summary>
    private static string Plain(string name) => string.Concat(name.Select((letter, at) =>
        letter is < ' ' or > '~' or '\\' or '^' || (letter == '%' && name.AsSpan(at + 1).StartsWith('%'))
            ? $"\\U+{(int)letter:X4}"
            : $"{letter}"));

    /// <summary>Release 12 allows a layer 31 letters, digits and dashes. With several levels, each has its own layers.</summary>
    private string Layer(int level, string kind) => survey.Levels.Length == 1 ? $"FIELDKIT-{kind}" : $"FIELDKIT-{level}-{kind}";

    private void Header()
    {
        var unit = Units.FirstOrDefault(each => Math.Abs(each.Value / metresPerUnit - 1) < 1e-9).Key;
        Groups((0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1009"), (9, "$INSUNITS"), (70, unit), (0, "ENDSEC"));
    }

    private void Tables()
    {
        Groups((0, "SECTION"), (2, "TABLES"), (0, "TABLE"), (2, "LTYPE"), (70, 1));
        Groups((0, "LTYPE"), (2, "CONTINUOUS"), (70, 0), (3, "Solid line"), (72, 65), (73, 0), (40, 0.0), (0, "ENDTAB"));
        Groups((0, "TABLE"), (2, "LAYER"), (70, survey.Levels.Length * Kinds.Length));
        for (var level = 0; level < survey.Levels.Length; level++)
        {
            foreach (var (kind, colour) in Kinds)
            {
                Groups((0, "LAYER"), (2, Layer(level, kind)), (70, 0), (62, colour), (6, "CONTINUOUS"));
            }
        }

        Groups((0, "ENDTAB"), (0, "ENDSEC"));
    }

    private void Entities(Level level, int index)
    {
        foreach (var position in level.Positions)
        {
            var kind = position.Failed ? "FAILED" : position.Role == Role.Relay ? "RELAYS" : "SENSORS";
            Entity("CIRCLE", Layer(index, kind), position.At);
            Groups((40, SymbolMetres / metresPerUnit));
            Entity("TEXT", Layer(index, "LABELS"), position.At + new Point3(1.5 * SymbolMetres, -LetterMetres / 2, 0));
            Groups((40, LetterMetres / metresPerUnit), (1, Plain(position.Id)));
        }

        foreach (var link in survey.LinksOn(level))
        {
            Entity("LINE", Layer(index, "RADIO"), link.From.At, link.To);
        }

        foreach (var hole in survey.HolesOn(level))
        {
            foreach (var arm in (Point3[])[new(SymbolMetres, SymbolMetres, 0), new(SymbolMetres, -SymbolMetres, 0)])
            {
                Entity("LINE", Layer(index, "HOLES"), hole.At - arm, hole.At + arm);
            }
        }
    }

    private void Entity(string type, string layer, params Point3[] points)
    {
        Groups((0, type), (8, layer));
        foreach (var (index, point) in points.Index())
        {
            var at = origin.At(0) + point * (1 / metresPerUnit);
            Groups((10 + index, at.X), (20 + index, at.Y), (30 + index, at.Z));
        }
    }

    private void Groups(params (int Code, object Value)[] groups)
    {
        foreach (var (code, value) in groups)
        {
            var written = value is double number ? number.ToString("0.0#####", CultureInfo.InvariantCulture) : value;
            text.Append(CultureInfo.InvariantCulture, $"{code,3}\r\n{written}\r\n");
        }
    }
}
