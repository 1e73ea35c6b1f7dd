using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsvHelper;
using ExcelDataReader;

namespace FieldKit.Shared.Input;

/// <summary>One row of cells, trimmed. The line is that of the text file, or the row of the worksheet.</summary>
internal readonly record struct SheetRow(int Line, string[] Cells);

/// <summary>One way to cut a file into rows of cells: text at one delimiter, or one worksheet of a workbook.</summary>
/// <param name="Delimiter">Null for a worksheet.</param>
/// <param name="Rows">Read anew at each enumeration, without the empty ones.</param>
internal sealed record Sheet(char? Delimiter, IEnumerable<SheetRow> Rows)
{
    private const int MostUnpackedMegabytes = 128;
    private const int LongestRow = 1 << 20;
    private const int MostColumns = 16_384;
    private const int MostWorksheets = 50;

    public static IEnumerable<Sheet> AllOf(byte[] bytes, string source, TableFormat format)
    {
        if (InputFile.IsZip(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            using var workbook = OpenWorkbook(bytes, source);
            var count = Math.Min(workbook.ResultsCount, MostWorksheets);
            return Enumerable.Range(0, count).Select(index => new Sheet(null, WorksheetRows(bytes, source, index)));
        }

        var remedy = $"save it as UTF-8, or name its code page, as in {format.Setting("encoding", "windows-1251")}";
        var encoding = TextFile.EncodingOf(bytes, source, format.CodePage, remedy);
        return ",;\t| ".Select(delimiter => new Sheet(delimiter, TextRows(bytes, source, encoding, delimiter)));
    }

    private static IEnumerable<SheetRow> TextRows(byte[] bytes, string source, Encoding encoding, char delimiter)
    {
        var options = new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            TrackLineNumbers = true,
            TrimWhitespace = delimiter != ' ',
            MaxRecordSize = LongestRow,
        };
        using var reader = encoding is UTF8Encoding
            ? CsvReader.Create(bytes, options)
            : CsvReader.Create(new StreamReader(new MemoryStream(bytes), encoding), options);
        for (var line = 0; Guarded(reader.Read, source, line + 1, "a row is too long; look for a quote that is never closed");)
        {
            line = (int)reader.LineNumber;
            if (reader.FieldCount > MostColumns)
            {
                throw new InputException(source, line, $"the row has more than the limit of {MostColumns:N0} cells");
            }

            // Such a quote would swallow the rows below it.
            if (reader.RawRecord.ContainsAny("\r\n"u8) && reader.RawRecord.Count((byte)'"') % 2 == 1)
            {
                throw new InputException(source, line, "a quote is opened and never closed");
            }

            var cells = Array.ConvertAll(reader.Current.ToArray(), Trimmed);
            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                yield return new SheetRow(line, delimiter == ' ' ? Array.FindAll(cells, cell => cell.Length > 0) : cells);
            }
        }
    }

    private static IEnumerable<SheetRow> WorksheetRows(byte[] bytes, string source, int index)
    {
        const string Damaged = "the workbook is damaged here; save it again, or as CSV";
        using var reader = OpenWorkbook(bytes, source);
        for (var skipped = 0; skipped < index; skipped++)
        {
            Guarded(reader.NextResult, source, 1, Damaged);
        }

        for (var line = 1; Guarded(reader.Read, source, line, Damaged); line++)
        {
            string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(column => CellText(reader, column))];
            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                yield return new SheetRow(line, cells);
            }
        }
    }

    private static string CellText(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        double share when reader.GetNumberFormatString(column)?.Contains('%') == true =>
            FormattableString.Invariant($"{share * 100:G15}%"),
        double number => number.ToString("G15", CultureInfo.InvariantCulture),
        DateTime { Year: < 1901 } clock => clock.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.fff", CultureInfo.InvariantCulture),
        var other => Trimmed(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
    };

    private static IExcelDataReader OpenWorkbook(byte[] bytes, string source)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return Guarded(
            Open, source, null, "it is not a workbook that can be read; save it as .xlsx without a password, or as CSV");

        IExcelDataReader Open()
        {
            if (InputFile.IsZip(bytes))
            {
                using var archive = new ZipArchive(new MemoryStream(bytes));
                InputFile.CheckSize(archive.Entries.Sum(entry => entry.Length), source, MostUnpackedMegabytes);
            }

            return ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        }
    }

    // The libraries report damaged files with exceptions of many types.
    private static T Guarded<T>(Func<T> read, string source, int? line, string cause)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (InputException or OutOfMemoryException))
        {
            throw new InputException([new InputError(source, line, cause)]);
        }
    }

    private static string Trimmed(string cell) => cell.Trim().Trim('\uFEFF', '\u200B', '\u001A');
}
