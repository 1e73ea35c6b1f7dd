using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace FieldKit.Shared.Drawing;

/// <summary>HTML or SVG under construction. Only the literal parts of a template are markup: every value is escaped.</summary>
internal sealed class Markup
{
    private readonly StringBuilder text = new();

    public static Markup Of(Template template) => template.Result;

    public static Markup Join(IEnumerable<Markup> parts)
    {
        var whole = new Markup();
        foreach (var part in parts)
        {
            whole.Add(part);
        }

        return whole;
    }

    /// <summary>A style sheet that is embedded in the assembly of <paramref name="owner"/>.</summary>
    public static Markup StyleSheet(Type owner, string name)
    {
        using var reader = new StreamReader(owner.Assembly.GetManifestResourceStream(name)!);
        var sheet = new Markup();
        sheet.text.Append(reader.ReadToEnd());
        return sheet;
    }

    public Markup Add(Template template) => Add(template.Result);

    public Markup Add(Markup part)
    {
        text.Append(part.text);
        return this;
    }

    public override string ToString() => text.ToString();

    [InterpolatedStringHandler]
    internal readonly struct Template
    {
        public Template(int literalLength, int formattedCount)
        {
            Result = new Markup();
            Result.text.EnsureCapacity(literalLength + 8 * formattedCount);
        }

        public Markup Result { get; }

        public void AppendLiteral(string literal) => Result.text.Append(literal);

        public void AppendFormatted(Markup markup) => Result.text.Append(markup.text);

        /// <summary>Adding zero turns a negative zero into a plain one.</summary>
        public void AppendFormatted(double number, string format = "0.##") =>
            Result.text.Append((number + 0.0).ToString(format, CultureInfo.InvariantCulture));

        public void AppendFormatted(string? value)
        {
            foreach (var rune in (value ?? "").EnumerateRunes())
            {
                Result.text.Append(rune.Value switch
                {
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '&' => "&amp;",
                    '"' or '\'' or '\t' or '\n' or '\r' => $"&#{rune.Value};",
                    < ' ' or 0xFFFE or 0xFFFF => "\uFFFD", // XML has no way to write these.
                    _ => rune.ToString(),
                });
            }
        }
    }
}
