using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace FieldKit.Shared.Documents;

/// <summary>Writes one value so that it reads back as it was. YAML takes JSON's spelling, and plain words unquoted.</summary>
internal static partial class ScalarText
{
    public static void Append(StringBuilder text, Node node, bool yaml)
    {
        if (node.Kind == NodeKind.Text)
        {
            AppendText(text, node.Text, yaml);
        }
        else if (node.Kind == NodeKind.Number && double.IsFinite(node.Number))
        {
            text.Append(CultureInfo.InvariantCulture, $"{node.Number + 0.0}");
        }
        else
        {
            text.Append(node.Kind != NodeKind.Flag ? "null" : node.Number == 1 ? "true" : "false");
        }
    }

    private static void AppendText(StringBuilder text, string value, bool yaml)
    {
        if (yaml && PlainText().IsMatch(value))
        {
            text.Append(value);
            return;
        }

        text.Append('"');
        foreach (var letter in value)
        {
            if (char.IsControl(letter) || letter is '\u2028' or '\u2029' or '\uFEFF' or >= '\uFFFE')
            {
                text.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:X4}");
            }
            else
            {
                text.Append(letter is '"' or '\\' ? "\\" : "").Append(letter);
            }
        }

        text.Append('"');
    }

    // Words that no version of YAML takes for anything but text, in a block or between brackets.
    [GeneratedRegex(@"\A(?!(?i:null|true|false|yes|no|on|off|y|n)\z)(\p{L}|[0-9]+-\p{L})([\p{L}\p{N}_./ -]*[\p{L}\p{N}_])?\z")]
    private static partial Regex PlainText();
}
