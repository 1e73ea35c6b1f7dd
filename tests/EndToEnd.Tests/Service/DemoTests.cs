using FieldKit.Testing;

namespace FieldKit.EndToEnd.Service;

public sealed class DemoTests
{
    [Fact]
    public async Task WithoutATerminalTheDemoTellsItsStoryAndEnds()
    {
        using var folder = new ScratchFolder();
        var start = Built.Start("fieldkit-gateway", ["demo", "--http", "127.0.0.1:0"]);
        start.Environment["TMPDIR"] = folder.Root;

        var demo = await Built.RunAsync(start);

        Assert.Equal((0, ""), (demo.ExitStatus, demo.Error));
        Assert.Contains("15 of 15 zones are ok", demo.Output);
        Assert.Matches("(?is)lose their power.* lost.* awake.*work order.*fire starts.*alarm.*tour is over", demo.Output);
        Assert.Empty(Directory.GetDirectories(folder.Root));
    }
}
