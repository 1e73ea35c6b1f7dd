using System.Text;
using FieldKit.Shared.Input;
using FieldKit.Shared.Output;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Documents;

/// <summary>
/// Reads and writes the site document. A faulty one throws an <see cref="InputException"/> with all its errors.
/// </summary>
internal static class SiteDocument
{
    /// <summary>Files that the document names are found from its own folder.</summary>
    public static Site Read(string path)
    {
        var bytes = InputFile.Read(path, TreeLimits.JsonMegabytes);
        return SiteReader.Read(bytes, path, Path.GetFileNameWithoutExtension(path), Path.GetDirectoryName(path) ?? "");
    }

    /// <summary>For a document that did not come from a file, and so may name none.</summary>
    public static Site Parse(ReadOnlySpan<byte> bytes, string source, string defaultName = "site") =>
        SiteReader.Read(bytes, source, defaultName, folder: null);

    public static Site Parse(string text, string source, string defaultName = "site") =>
        Parse(Encoding.UTF8.GetBytes(text), source, defaultName);

    /// <summary>Writes YAML if the name says so, else JSON.</summary>
    public static void Write(Site site, string path) => OutputFile.Write(path, IsYaml(path) ? ToYaml(site) : ToJson(site));

    public static string ToJson(Site site) => TreeText.Json(SiteWriter.ToTree(site));

    /// <summary>Each comment stands above the top-level key that it is given for.</summary>
    public static string ToYaml(Site site, IReadOnlyDictionary<string, string>? comments = null) =>
        TreeText.Yaml(SiteWriter.ToTree(site), comments);

    public static bool IsYaml(string path) => Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml";
}
