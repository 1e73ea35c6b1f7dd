using System.CommandLine;
using FieldKit.Gateway.Configuration;
using FieldKit.Shared.CommandLine;
using FieldKit.Shared.Input;
using FieldKit.Shared.Output;

namespace FieldKit.Gateway.Storage.Exports;

internal static class ExportCommand
{
    public static Command Create()
    {
        var output = new Option<string>("--output", "-o")
        {
            Description = "The CSV file to write; default: standard output",
            HelpName = "FILE",
        };
        var position = new Option<string>("--position") { Description = "Only this position's readings", HelpName = "ID" };
        var node = new Option<string>("--node") { Description = "Only this device's readings", HelpName = "ID" };
        var from = new Option<string>("--from")
        {
            Description = "The first date or time; UTC unless it has an offset",
            HelpName = "TIME",
        };
        var to = new Option<string>("--to") { Description = "The date or time before which to stop", HelpName = "TIME" };
        var step = new Option<double?>("--step")
        {
            Description = "Gives the mean, least and greatest of each step",
            HelpName = "SECONDS",
        }.WithEitherDecimalMark();
        var command = new Command("export", "Writes the stored readings as CSV, also while the gateway runs.")
        {
            output, position, node, from, to, step,
        };
        var options = RunOptions.AddTo(command, "data");
        command.SetAction((parsed, cancellation) =>
        {
            var query = new ReadingQuery
            {
                Position = parsed.GetValue(position),
                Node = parsed.GetValue(node),
                From = parsed.GetValue(from) is { } first ? TimeText.Parse(first, from.Name) : DateTimeOffset.MinValue,
                To = parsed.GetValue(to) is { } end ? TimeText.Parse(end, to.Name) : DateTimeOffset.MaxValue,
            };
            if (query.From >= query.To)
            {
                throw new InputException(to.Name, "it must be after --from; the time that it names is left out");
            }

            TimeSpan? length = parsed.GetValue(step) switch
            {
                null => null,
                >= ReadingQuery.ShortestStep and <= ReadingQuery.LongestStep and var seconds => TimeSpan.FromSeconds(seconds),
                _ => throw new InputException(
                    step.Name, $"give seconds from {ReadingQuery.ShortestStep} to {ReadingQuery.LongestStep}, such as 3600"),
            };
            var folder = options.Read(parsed).DataFolder();
            var (path, console) = (parsed.GetValue(output), parsed.InvocationConfiguration);
            return Task.FromResult(DataFolder.Guard(folder, () => Export(folder, query, length, path, console, cancellation)));
        });
        return command.WithExamples(
            "fieldkit-gateway export --data /var/lib/fieldkit -o readings.csv",
            "fieldkit-gateway export --data /var/lib/fieldkit --position hall-01 --from 2026-03-01 --step 3600");
    }

    private static int Export(
        string folder,
        ReadingQuery query,
        TimeSpan? step,
        string? path,
        InvocationConfiguration console,
        CancellationToken cancellation)
    {
        var reader = new FolderReader(DataFolder.Find(folder));
        var count = 0L;
        if (path is null)
        {
            Write(console.Output);
        }
        else
        {
            DataFolder.CheckOutside(path, folder);
            OutputFile.Write(path, stream =>
            {
                using var text = new StreamWriter(stream, leaveOpen: true);
                Write(text);
            });
        }

        console.Error.WriteLine(
            count == 0 ? "No stored reading matches." : $"Exported {count:N0} {(count == 1 ? "row" : "rows")}.");
        foreach (var (file, cause) in reader.Damaged)
        {
            console.Error.WriteLine($"warning: {file} is damaged, so readings are missing: {cause}");
        }

        return ExitStatus.Of(reader.Damaged.Count == 0);

        void Write(TextWriter text)
        {
            if (step is { } length)
            {
                ReadingCsv.Write(text, reader.Summaries(query, length, cancellation).Select(Counted));
            }
            else
            {
                ReadingCsv.Write(text, reader.Readings(query, cancellation).Select(Counted));
            }
        }

        TRow Counted<TRow>(TRow row)
        {
            count++;
            return row;
        }
    }
}
