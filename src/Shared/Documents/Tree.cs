using System.Text;
using System.Text.Unicode;
using FieldKit.Shared.Input;

namespace FieldKit.Shared.Documents;

/// <summary>Parses a document as JSON or YAML, by its content.</summary>
internal static class Tree
{
    public static Node Parse(ReadOnlySpan<byte> bytes, string source, Func<string, int>? longestList = null)
    {
        InputFile.CheckSize(bytes.Length, source, TreeLimits.JsonMegabytes);
        var clean = Utf8.IsValid(bytes) && !bytes.StartsWith(Encoding.UTF8.Preamble) && !bytes.ContainsAny("\0\r\u001A"u8);
        var utf8 = clean ? bytes : Encoding.UTF8.GetBytes(TextFile.Decode(bytes, source));
        InputError? jsonError = null;
        if (utf8.TrimStart(" \t\n"u8) is [(byte)'{' or (byte)'[' or (byte)'/', ..])
        {
            if (JsonTree.TryParse(utf8, new TreeLimits(source, longestList), out var json, out jsonError))
            {
                return json;
            }

            // YAML may start with a brace too; and it lets a NaN through to where the message can name its key.
            var named = source.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
            if (utf8.Length > 1 << 20 || (named && utf8.IndexOf("NaN"u8) < 0 && utf8.IndexOf("Infinity"u8) < 0))
            {
                throw new InputException([jsonError!]);
            }
        }

        InputFile.CheckSize(utf8.Length, source, TreeLimits.YamlMegabytes);
        return YamlTree.TryParse(
            Encoding.UTF8.GetString(utf8), new TreeLimits(source, longestList), out var yaml, out var yamlError)
            ? yaml
            : throw new InputException([jsonError ?? yamlError!]);
    }
}
