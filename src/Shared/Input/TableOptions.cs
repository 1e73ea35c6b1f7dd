using System.CommandLine;

namespace FieldKit.Shared.Input;

/// <summary>The options of a command that reads a table.</summary>
internal sealed class TableOptions
{
    private readonly Option<DecimalMark?> decimalMark = new("--decimal")
    {
        Description = "The table's decimal mark, if its numbers leave that open (1,250)",
        HelpName = "point|comma",
    };

    private readonly Option<DateOrder?> dateOrder = new("--date-order")
    {
        Description = "Day or month first, if the table's dates leave that open (03/04/2026)",
        HelpName = "dmy|mdy",
    };

    private readonly Option<string> encoding = new("--encoding")
    {
        Description = "The code page of text that is neither Unicode nor Windows-1252, such as windows-1251",
        HelpName = "NAME",
    };

    public void AddTo(Command command, bool withDates = true)
    {
        command.Add(decimalMark);
        command.Add(encoding);
        if (withDates)
        {
            command.Add(dateOrder);
        }
    }

    public TableFormat Read(ParseResult parsed) => new()
    {
        Decimal = parsed.GetValue(decimalMark),
        DateOrder = parsed.GetValue(dateOrder),
        CodePage = parsed.GetValue(encoding) is not { } name
            ? null
            : TextFile.FindEncoding(name)
                ?? throw new InputException("--encoding", $"{Spelling.Quote(name)} is unknown; try windows-1251 or shift_jis"),
    };
}
