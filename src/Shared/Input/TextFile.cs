using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace FieldKit.Shared.Input;

/// <summary>Text as editors and exports save it: UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ending.</summary>
internal static class TextFile
{
    public const int DefaultMegabytes = 64;

    /// <summary>What DOS-era tools leave at the end of a file.</summary>
    private const char EndOfFileMark = '\u001A';

    private static readonly Encoding[] MarkedEncodings =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.UTF8, Encoding.Unicode,
            Encoding.BigEndianUnicode];

    /// <summary>The text, with every line ending as <c>\n</c>.</summary>
    public static string Read(string path, int mostMegabytes = DefaultMegabytes) =>
        Decode(InputFile.Read(path, mostMegabytes), path);

    /// <summary>The text, with every line ending as <c>\n</c>. The code page applies only to what is not Unicode.</summary>
    public static string Decode(
        ReadOnlySpan<byte> bytes, string source, Encoding? codePage = null, string remedy = "save it as UTF-8")
    {
        var encoding = EncodingOf(bytes, source, codePage, remedy);
        var text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd(EndOfFileMark);
        return text.Contains('\r') ? text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n') : text;
    }

    public static Encoding EncodingOf(ReadOnlySpan<byte> bytes, string source, Encoding? codePage, string remedy)
    {
        foreach (var marked in MarkedEncodings)
        {
            if (bytes.StartsWith(marked.Preamble) && (marked.CodePage != Encoding.UTF8.CodePage || Utf8.IsValid(bytes)))
            {
                return marked;
            }
        }

        var start = bytes[..Math.Min(bytes.Length, 4096)];
        if (start.Contains((byte)0))
        {
            return UnmarkedUtf16(start)
                ?? throw ErrorAt(bytes, start.IndexOf((byte)0), source, "it has a zero byte, so it is damaged or not text");
        }

        return Utf8.IsValid(bytes) ? Encoding.UTF8 : codePage ?? Western(bytes, source, remedy);
    }

    /// <summary>An encoding by its name or its Windows code page number; null if there is none.</summary>
    public static Encoding? FindEncoding(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            var digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(digits, out var number) ? Encoding.GetEncoding(number) : Encoding.GetEncoding(name);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    // Digits and separators have a zero high byte, so one byte of most pairs is zero and the other hardly ever.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> start)
    {
        Span<int> zeros = [0, 0];
        for (var i = 0; i < start.Length; i++)
        {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }

        var (most, least) = (Math.Max(zeros[0], zeros[1]), Math.Min(zeros[0], zeros[1]));
        return most < start.Length / 8 || least > most / 10
            ? null
            : zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    // Western words have an accent here and there. Cyrillic, Greek and East Asian code pages give whole runs of high bytes.
    private static Encoding Western(ReadOnlySpan<byte> bytes, string source, string remedy)
    {
        if (StrayByteInUtf8(bytes) is { } stray)
        {
            throw ErrorAt(bytes, stray, source, "the file is UTF-8 but a character here is not; type it again");
        }

        var run = 0;
        for (var i = 0; i < bytes.Length; i++)
        {
            run = bytes[i] >= 0x80 && bytes[i] != 0xA0 ? run + 1 : 0;
            if (run == 4 || bytes[i] is 0x81 or 0x8D or 0x8F or 0x90 or 0x9D)
            {
                throw ErrorAt(bytes, i, source, $"the text is neither Unicode nor Windows-1252; {remedy}");
            }
        }

        return FindEncoding("1252")!;
    }

    /// <summary>The first invalid byte, if most of what is not ASCII is valid UTF-8.</summary>
    private static int? StrayByteInUtf8(ReadOnlySpan<byte> bytes)
    {
        var (first, balance) = ((int?)null, 0);
        for (var at = 0; bytes[at..].IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and var ascii;)
        {
            var valid = Rune.DecodeFromUtf8(bytes[(at + ascii)..], out _, out var length) == OperationStatus.Done;
            first ??= valid ? null : at + ascii;
            balance += valid ? 1 : -1;
            at += ascii + length;
        }

        return balance >= 0 || bytes.StartsWith(Encoding.UTF8.Preamble) ? first : null;
    }

    private static InputException ErrorAt(ReadOnlySpan<byte> bytes, int at, string source, string cause) =>
        new(source, bytes[..at].Count((byte)'\n') + 1, cause);
}
