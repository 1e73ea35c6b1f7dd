using System.CommandLine;
using FieldKit.Planner.CommandLine;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using FieldKit.Shared.Output;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Importing;

internal sealed class ImportCommand
{
    private readonly CommonOptions common = new();
    private readonly TableOptions table = new();

    private readonly Argument<string> file = new("FILE")
    {
        Description = "GeoJSON, an IMDF folder or zip, ASCII DXF, IFC, or a CSV file or workbook of rooms",
    };

    private readonly Option<string[]> layers = new("--layers")
    {
        Description = "The DXF layers with room outlines or walls; leave it out to have them listed",
        HelpName = "A,B",
    };

    private readonly Option<string> units =
        new("--units") { Description = "The file's unit, if it names none or a wrong one", HelpName = "m|cm|mm|ft|in" };

    private readonly Option<double?> height = new Option<double?>("--height")
    {
        Description = "Metres from floor to ceiling where the file gives none (default 3)",
        HelpName = "H",
    }.WithEitherDecimalMark();

    public static Command Create()
    {
        var import = new ImportCommand();
        var command = new Command("import", "Makes a site from a floor plan.")
        {
            import.file, import.common.Output, import.layers, import.units, import.height, import.common.Json,
        };
        import.table.AddTo(command, withDates: false);
        command.SetAction(import.Run);
        return command.WithExamples(
            "fieldkit import examples/office.dxf --layers ROOMS --height 2.7 -o office.yaml",
            "fieldkit import building.ifc -o building.yaml");
    }

    private static Dictionary<string, string> Comments(ImportRequest request) => new()
    {
        ["fieldkit"] = string.Join('\n',
            [$"Imported from {Path.GetFileName(Path.TrimEndingDirectorySeparator(request.Source))}", .. request.Notes.Lines()]),
        ["origin"] = "Where (0, 0) lies in the source, so that exports lie over it.",
        ["coverage"] = "k sensors must watch each point; 'plan' adds 'spare' more, which may sleep.",
        ["sensors"] = "Put in your own: range, cost and, for a battery, battery_hours.\n"
            + "A cylinder measures range on the floor plan, as fire codes do; a sphere, in space.",
        ["mounting"] = "Any of ceiling, walls, anywhere. Add 'clearance' to keep away from walls, or 'step' for a ceiling grid.",
        ["rooms"] = "z is [floor, ceiling]. A room may have its own k (0: it needs no sensor) and 'critical: true'.",
        ["obstacles"] = "Walls that stand inside a room.",
        ["positions"] = "What is installed already. 'fieldkit plan' adds the rest.",
    };

    private int Run(ParseResult parsed)
    {
        var (request, output) = (ReadRequest(parsed), parsed.GetValue(common.Output));
        if (output is not null)
        {
            OutputFile.CheckPlace(output);
            if (request.Source.Length > 0 && Path.GetFullPath(output) == Path.GetFullPath(request.Source))
            {
                throw new InputException(output, "this is the floor plan itself; give the site another name");
            }
        }

        var site = Importer.Import(request);
        if (output is not null)
        {
            OutputFile.Write(
                output, SiteDocument.IsYaml(output) ? SiteDocument.ToYaml(site, Comments(request)) : SiteDocument.ToJson(site));
        }

        Print(parsed, site, request.Notes, output);
        return ExitStatus.GoalMet;
    }

    private ImportRequest ReadRequest(ParseResult parsed) => new(parsed.GetRequiredValue(file))
    {
        Layers = parsed.GetValue(layers) ?? [],
        Format = table.Read(parsed),
        Unit = parsed.GetValue(units) is not { } unit
            ? null
            : LengthUnit.Find(unit)
                ?? throw new InputException("--units", $"{Spelling.Quote(unit)} is none of {LengthUnit.Names}"),
        Height = parsed.GetValue(height) is var metres and (null or >= 0 and <= Importer.HighestRoom)
            ? metres
            : throw new InputException(
                "--height", $"it is in metres whatever the file's unit, from 0 to {Importer.HighestRoom}"),
    };

    private void Print(ParseResult parsed, Site site, ImportNotes notes, string? written)
    {
        var output = parsed.InvocationConfiguration.Output;
        var levels = site.Rooms.DistinctBy(room => room.Level).Count();
        var area = Math.Round(site.Rooms.Sum(room => room.Shape.Footprint.Area), 1);
        if (parsed.GetValue(common.Json))
        {
            output.WriteLine(ResultJson.From(new
            {
                Rooms = site.Rooms.Length,
                Levels = levels,
                Area = area,
                Took = notes.Of(NoteKind.Took),
                Skipped = notes.Of(NoteKind.Skipped),
                Assumed = notes.Of(NoteKind.Assumed),
                Repaired = notes.Of(NoteKind.Repaired),
                Open = notes.Of(NoteKind.Open),
            }));
            return;
        }

        output.WriteLine($"{site.Rooms.Length} room{(site.Rooms.Length == 1 ? "" : "s")} on {levels} "
            + $"level{(levels == 1 ? "" : "s")}, {area:N0} m²");
        foreach (var line in notes.Lines())
        {
            output.WriteLine(line);
        }

        output.WriteLine(written is null
            ? "Nothing was written: add -o site.yaml"
            : $"Wrote {written}. Next: fieldkit plan {written} -o plan.json");
    }
}
