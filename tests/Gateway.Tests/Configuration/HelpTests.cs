namespace FieldKit.Gateway.Tests.Configuration;

public sealed class HelpTests
{
    [Theory]
    [InlineData("run")]
    [InlineData("demo")]
    [InlineData("simulate")]
    [InlineData("replay")]
    [InlineData("credentials add")]
    [InlineData("credentials list")]
    [InlineData("credentials revoke")]
    [InlineData("export")]
    [InlineData("backup")]
    [InlineData("restore")]
    [InlineData("doctor")]
    public async Task ACommandNamesItsValuesInCapitalsAndGivesAnExample(string command)
    {
        using var output = new StringWriter();

        Assert.Equal(0, await Program.RunAsync([.. command.Split(' '), "--help"], output, output));

        Assert.DoesNotMatch("<[a-z-]+>", output.ToString());
        Assert.Contains($"fieldkit-gateway {command}", output.ToString());
    }
}
