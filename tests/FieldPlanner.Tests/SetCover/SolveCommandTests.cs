using System.Text.Json;
using FieldKit.Testing;

namespace FieldKit.Planner.Tests.SetCover;

public sealed class SolveCommandTests : IDisposable
{
    // Three rows. Column 4 covers all at 5; columns 1 and 2 do at 3.
    private const string ByRows = " 3 4\n 1 2 4 5\n 2 1 4\n 3 1 3 4\n 3 2 3\n 4\n";
    private const string ByColumns = "3 4\n1 2 1 2\n2 1 3\n4 2 2 3\n5 3 1 2 3\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(ByRows, "", 3, "[1,2]")]
    [InlineData(ByColumns, "", 3, "[1,2]")]
    [InlineData(ByRows, "--unicost", 1, "[4]")]
    [InlineData(ByRows, "--k 2", 8, "[1,2,4]")]
    [InlineData(ByRows, "--method exact --time 30", 3, "[1,2]")]
    [InlineData("\uFEFF1 2\r\n0.1\t0.2\r\n3 1 2 2\r\n", "--k 2", 0.3, "[1,2]")]
    [InlineData("0 0", "", 0, "[]")]
    public async Task ItPrintsTheCheapestColumnsCountedFromOne(string text, string options, double cost, string columns)
    {
        var (status, output, _) = await SolveAsync(text, $"{options} --json");
        var result = JsonElement.Parse(output);
        Assert.Equal((0, cost, cost),
            (status, result.GetProperty("cost").GetDouble(), result.GetProperty("lower_bound").GetDouble()));
        Assert.True(result.GetProperty("optimal").GetBoolean());
        Assert.Equal(columns, result.GetProperty("columns").GetRawText());
    }

    [Fact]
    public async Task ARowWithTooFewColumnsIsNamedAndTheRestIsCovered()
    {
        var (status, output, _) = await SolveAsync(ByRows, "--k 3 --json");
        var result = JsonElement.Parse(output);
        Assert.Equal((1, "[1]"), (status, result.GetProperty("short_rows").GetRawText()));
        Assert.False(result.GetProperty("optimal").GetBoolean() || result.GetProperty("proven").GetBoolean());
        Assert.Equal(4, result.GetProperty("columns").GetArrayLength());
    }

    [Theory]
    [InlineData("", "", "line 1: the file ends before the number of rows")]
    [InlineData("2 2\n1 1\n2 1 2\n2 1\n", "", "line 4: the file ends before a column of row 2")]
    [InlineData("1 2\n1 1\n2 1 3", "", "line 3: a column of row 1 must be a whole number from 1 to 2, not '3'")]
    [InlineData("1 2\n1 1\n2 0 1", "", "line 3: a column of row 1 must be a whole number from 1 to 2, not '0'")]
    [InlineData("1 2\n1 -1\n1 1", "", "line 2: the cost of column 2 must be a number from 0")]
    [InlineData("1 1\nNaN\n1 1", "", "line 2: the cost of column 1 must be a number from 0")]
    [InlineData("1 1\n1\n1 1\n1 1", "", "line 4: '1' follows row 1")]
    [InlineData("2000000000 1", "", "the number of rows must be a whole number from 0 to 5000000")]
    [InlineData(ByRows, "--k 0", "--k: it must be from 1")]
    [InlineData(ByRows, "--method hexagons", "hexagons")]
    public async Task BadInputIsRefusedWithItsPlaceAndCause(string text, string options, string message)
    {
        var (status, output, error) = await SolveAsync(text, options);
        Assert.Equal((2, ""), (status, output));
        Assert.Contains(message, error);
    }

    private async Task<(int Status, string Output, string Error)> SolveAsync(string text, string options)
    {
        using StringWriter output = new(), error = new();
        string[] arguments = ["solve", folder.Write("problem.txt", text),
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        return (await Program.RunAsync(arguments, output, error), output.ToString(), error.ToString());
    }
}
