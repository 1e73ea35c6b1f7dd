using System.Text;
using System.Text.RegularExpressions;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Importing.Ifc;

/// <summary>Parses one entity of a STEP file, from its type to its closing bracket.</summary>
internal sealed partial class StepParser(string text, StepFile file, int line)
{
    private const int DeepestNesting = 32;

    private int at;

    public StepValue ReadEntity(long id)
    {
        var value = ReadValue(0);
        return new StepValue { Id = id, Type = value.Type, Parts = value.Parts };
    }

    private static string Unescaped(Match escape)
    {
        var digits = escape.Groups["digits"].Value;
        return escape.Value switch
        {
            ['\\', 'X', '2', ..] => Encoding.BigEndianUnicode.GetString(Convert.FromHexString(digits)),
            ['\\', 'X', '4', ..] =>
                new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(Convert.FromHexString(digits)),
            ['\\', 'X', ..] => Encoding.Latin1.GetString(Convert.FromHexString(digits)),
            ['\\', 'S', '\\', var letter] => ((char)(letter + 128)).ToString(),
            ['\\', '\\'] => "\\",
            _ => "",
        };
    }

    [GeneratedRegex(
        @"\\X2\\(?<digits>([0-9A-F]{4})+)\\X0\\|\\X4\\(?<digits>([0-9A-F]{8})+)\\X0\\"
            + @"|\\X\\(?<digits>[0-9A-F]{2})|\\S\\[ -~]|\\P[A-I]\\|\\\\",
        RegexOptions.IgnoreCase)]
    private static partial Regex Escape();

    private StepValue ReadValue(int depth)
    {
        if (depth > DeepestNesting)
        {
            throw Malformed();
        }

        switch (Peek())
        {
            case '\'':
                return new StepValue { Text = ReadString() };
            case '(':
                return new StepValue { Parts = ReadList(depth) };
        }

        var length = text.AsSpan(at).IndexOfAny("(),/");
        var word = text.AsSpan(at, length < 0 ? throw Malformed() : length).Trim();
        at += length;
        return word switch
        {
            _ when Peek() == '(' => new StepValue { Type = word.ToString().ToUpperInvariant(), Parts = ReadList(depth) },
            "$" or "*" or ['"', ..] => StepValue.Unset,
            ['#', .. var digits] =>
                new StepValue { Id = long.TryParse(digits, out var id) ? id : throw Malformed(), File = file },
            ['.', .. var name, '.'] => new StepValue { Text = name.ToString().ToUpperInvariant() },
            _ => new StepValue { Scalar = NumberText.Plain(word) ?? throw Malformed() },
        };
    }

    private StepValue[] ReadList(int depth)
    {
        List<StepValue> items = [];
        at++;
        while (Peek() != ')')
        {
            if (items.Count > 0 && text[at++] != ',')
            {
                throw Malformed();
            }

            items.Add(ReadValue(depth + 1));
        }

        at++;
        return [.. items];
    }

    private string ReadString()
    {
        var start = at + 1;
        do
        {
            at = text.IndexOf('\'', at + 1) is >= 0 and var end ? end + 1 : throw Malformed();
        }
        while (at < text.Length && text[at] == '\'');

        return Escape().Replace(text[start..(at - 1)].Replace("''", "'").ReplaceLineEndings(""), Unescaped);
    }

    /// <summary>The next character that is neither white space nor in a comment.</summary>
    private char Peek()
    {
        while (at < text.Length)
        {
            if (text.AsSpan(at).StartsWith("/*"))
            {
                at = text.IndexOf("*/", at, StringComparison.Ordinal) is >= 0 and var end ? end + 2 : text.Length;
            }
            else if (char.IsWhiteSpace(text[at]))
            {
                at++;
            }
            else
            {
                return text[at];
            }
        }

        throw Malformed();
    }

    private InputException Malformed() =>
        new(file.Source, line, $"the entity is malformed near {Spelling.Quote(text[Math.Clamp(at - 20, 0, text.Length)..])}; "
            + "export the model again");
}
