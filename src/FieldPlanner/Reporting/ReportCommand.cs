using System.CommandLine;
using FieldKit.Planner.CommandLine;
using FieldKit.Planner.Reporting.Exports;
using FieldKit.Planner.Reporting.Html;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using FieldKit.Shared.Output;

namespace FieldKit.Planner.Reporting;

internal static class ReportCommand
{
    public static Command Create()
    {
        var common = new CommonOptions();
        var plan = new Argument<string>("PLAN") { Description = "The plan, as YAML or JSON" };
        var gateway = new Option<string>("--gateway")
        {
            Description = "The address of the gateway's pages, for the QR labels",
            HelpName = "URL",
            DefaultValueFactory = _ => "https://fieldkit.local:8443",
        };
        common.Output.Description = "The file to write: .html, .svg, .csv, .geojson or .dxf";
        common.Output.Required = true;
        var command = new Command("report", "Writes a plan's printable report, or its positions for other programs.")
        {
            plan, common.Output, gateway, common.Failed, common.Json,
        };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(common.Output);
            var write = WriterFor(path, AddressOf(parsed.GetRequiredValue(gateway)));
            OutputFile.CheckPlace(path);
            var survey = new PlanSurvey(common.WithFailures(parsed, SiteDocument.Read(parsed.GetRequiredValue(plan))));
            OutputFile.Write(path, write(survey));
            foreach (var warning in Warnings(survey, path))
            {
                parsed.InvocationConfiguration.Error.WriteLine($"warning: {warning}");
            }

            var positions = survey.Site.Positions.Length;
            parsed.InvocationConfiguration.Output.WriteLine(parsed.GetValue(common.Json)
                ? ResultJson.From(new { Positions = positions, Proven = survey.IsProven }).ToString()
                : $"Wrote {path}: {positions} position{(positions == 1 ? "" : "s")}, "
                    + $"coverage {(survey.IsProven ? "proven" : "not proven")}.");
            return ExitStatus.GoalMet;
        });
        return command.WithExamples(
            "fieldkit report plan.json -o plan.html --gateway https://192.168.1.20:8443",
            "fieldkit report plan.json -o sensors.dxf");
    }

    private static Func<PlanSurvey, string> WriterFor(string path, Uri gateway) => ExtensionOf(path) switch
    {
        ".html" or ".htm" => survey => HtmlReport.Write(survey, gateway),
        ".svg" => SvgExport.Write,
        ".csv" => CsvExport.Write,
        ".geojson" => GeoJsonExport.Write,
        ".dxf" => DxfExport.Write,
        ".pdf" => throw new InputException(path, "for a PDF, write an .html report and print it from a browser"),
        _ => throw new InputException(path, "the name must end in .html, .svg, .csv, .geojson or .dxf"),
    };

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static Uri AddressOf(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var address) && address is { Scheme: "http" or "https", UserInfo: "" }
            ? address
            : throw new InputException("--gateway", "give an address such as https://192.168.1.20:8443, with no password");

    private static IEnumerable<string> Warnings(PlanSurvey survey, string path)
    {
        if (survey.Site.Positions.IsEmpty)
        {
            yield return "the site has no positions; `fieldkit plan` adds them";
        }
        else if (survey.Zones.Count(zone => !zone.IsProven) is > 0 and var count)
        {
            yield return $"{count} of {survey.Zones.Length} zones have holes";
        }

        if (!survey.Radio.Connected)
        {
            yield return $"{survey.Radio.CutOff.Length} of the devices have no radio route";
        }

        if (ExtensionOf(path) == ".geojson" && survey.Site.Origin?.LonLat is null)
        {
            yield return "the site has no origin in longitude and latitude, so the coordinates are its own metres";
        }
    }
}
