using System.Diagnostics;
using System.Text.RegularExpressions;
using FieldKit.Shared.Documents;
using FieldKit.Testing;

namespace FieldKit.EndToEnd.Manual;

/// <summary>Runs the examples of the README and the docs, and follows their links.</summary>
public partial class ManualTests
{
    public static TheoryData<string> Pages =>
        [
            "README.md",
            "hardware/README.md",
            .. Directory.GetFiles(Checkout.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order(),
        ];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task ExamplesRunAndLinksLead(string page)
    {
        var text = await File.ReadAllTextAsync(Checkout.PathOf(page));
        foreach (var target in Link().Matches(text).Select(link => link.Groups[1].Value))
        {
            Assert.True(
                Path.Exists(Path.Combine(Path.GetDirectoryName(Checkout.PathOf(page))!, target)),
                $"{page} links to {target}");
        }

        foreach (var site in Blocks(text, "yaml").Where(block => block.StartsWith("fieldkit: 1", StringComparison.Ordinal)))
        {
            Assert.NotEmpty(SiteDocument.Parse(site, page).Sensors);
        }

        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder.PathOf("examples"));
        Array.ForEach(Directory.GetFiles(Checkout.PathOf("examples")), path =>
            File.Copy(path, folder.PathOf($"examples/{Path.GetFileName(path)}")));
        foreach (var line in Blocks(text, "sh")
                .SelectMany(block => block.Split('\n'))
                .Where(line => line.StartsWith("fieldkit ", StringComparison.Ordinal)))
        {
            var start = new ProcessStartInfo("sh", ["-c", line]) { WorkingDirectory = folder.Root };
            start.Environment["PATH"] = $"{Path.GetDirectoryName(Built.PathOf("fieldkit"))}:{start.Environment["PATH"]}";
            var run = await Built.RunAsync(start);
            Assert.True(run.ExitStatus == 0, $"{page}: {line}\n{run.Output}{run.Error}");
        }
    }

    [Theory]
    [InlineData("fieldkit")]
    [InlineData("fieldkit-gateway")]
    public async Task EveryCommandHasAnExampleAndEveryOptionIsInTheManual(string program)
    {
        var manual = string.Concat(Directory.GetFiles(Checkout.PathOf("docs"), "*.md").Select(File.ReadAllText));
        var pending = new Queue<string[]>([
            [],
        ]);
        while (pending.TryDequeue(out var command))
        {
            var help = (await Built.RunAsync(program, [.. command, "--help"])).Output;
            Assert.Contains(
                $"  {string.Join(' ', [program, .. command])} ",
                help[help.IndexOf("\nExample", StringComparison.Ordinal)..]);
            Assert.All(Option().Matches(help), option => Assert.Contains(option.Value, manual));
            foreach (var inner in Commands().Match(help).Groups[1].Captures.Select(capture => capture.Value))
            {
                pending.Enqueue([.. command, inner]);
            }
        }
    }

    private static IEnumerable<string> Blocks(string text, string language) =>
        Fence().Matches(text).Where(block => block.Groups[1].Value == language).Select(block => block.Groups[2].Value);

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"(?<=\s)--(?!help|version)[a-z][a-z-]*")]
    private static partial Regex Option();

    [GeneratedRegex(@"\nCommands:\n(?:  ([a-z]+).*\n)+")]
    private static partial Regex Commands();
}
