using FieldKit.Shared.Input;

namespace FieldKit.Planner.SetCover;

/// <summary>
/// Reads Beasley's OR-Library set cover files. Both layouts start with the numbers of rows and columns. The scp files
/// then give all costs and each row's columns; the rail files give each column's cost and rows. Indices count from 1.
/// </summary>
internal static class OrLibraryFile
{
    public const int MostRowsOrColumns = 5_000_000;

    private const int MostMegabytes = 256;

    public static CoverProblem Read(string path, int k, bool unicost) =>
        Parse(TextFile.Read(path, MostMegabytes), path, k, unicost);

    public static CoverProblem Parse(string text, string source, int k, bool unicost)
    {
        var (byRows, byColumns) = (new NumberStream(text, source), new NumberStream(text, source));
        try
        {
            return ByRows(byRows, k, unicost);
        }
        catch (InputException fault)
        {
            try
            {
                return ByColumns(byColumns, k, unicost);
            }
            catch (InputException) when (byColumns.Position <= byRows.Position)
            {
                // The layout that read further is the one that was meant.
                throw fault;
            }
        }
    }

    private static CoverProblem ByRows(NumberStream numbers, int k, bool unicost)
    {
        var (rows, columns) = Sizes(numbers);
        var problem = new CoverProblem();
        for (var column = 1; column <= columns; column++)
        {
            var cost = numbers.Cost("the cost of column", column);
            problem.AddColumn(unicost ? 1 : cost);
        }

        var listedIn = new int[columns];
        for (var row = 1; row <= rows; row++)
        {
            problem.AddRow(k, Indices(numbers, "the number of columns in row", "a column of row", row, listedIn));
        }

        numbers.ExpectEnd($"row {rows}");
        return problem;
    }

    private static CoverProblem ByColumns(NumberStream numbers, int k, bool unicost)
    {
        var (rows, columns) = Sizes(numbers);
        var problem = new CoverProblem();
        for (var row = 1; row <= rows; row++)
        {
            problem.AddRow(k);
        }

        var listedIn = new int[rows];
        for (var column = 1; column <= columns; column++)
        {
            // Without this rule a short scp file that was cut off could pass for a rail file.
            numbers.ExpectNewLine("column", column);
            var cost = numbers.Cost("the cost of column", column);
            problem.AddColumn(unicost ? 1 : cost,
                Indices(numbers, "the number of rows in column", "a row of column", column, listedIn));
        }

        numbers.ExpectEnd($"column {columns}");
        return problem;
    }

    private static (int Rows, int Columns) Sizes(NumberStream numbers) => (
        numbers.Whole("the number of rows", null, 0, MostRowsOrColumns),
        numbers.Whole("the number of columns", null, 0, MostRowsOrColumns));

    /// <summary>A count and that many indices, made to count from 0. One listed twice counts once.</summary>
    private static ReadOnlySpan<int> Indices(NumberStream numbers, string count, string member, int owner, int[] listedIn)
    {
        var indices = new int[numbers.Whole(count, owner, 0, MostRowsOrColumns)];
        var kept = 0;
        for (var read = 0; read < indices.Length; read++)
        {
            var index = numbers.Whole(member, owner, 1, listedIn.Length) - 1;
            if (listedIn[index] != owner)
            {
                (listedIn[index], indices[kept++]) = (owner, index);
            }
        }

        return indices.AsSpan(0, kept);
    }
}
