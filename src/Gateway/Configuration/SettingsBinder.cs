using System.Collections;
using System.Reflection;
using System.Text.Json;
using FieldKit.Shared.Documents;

namespace FieldKit.Gateway.Configuration;

/// <summary>Fills a settings record from a document, by the snake_case names of its properties.</summary>
/// <remarks>What the document does not mention stays as it is, so that sources can be laid over one another.</remarks>
internal static class SettingsBinder
{
    private static readonly MethodInfo Choice = typeof(Entry).GetMethod(nameof(Entry.Choice))!;

    public static Dictionary<string, PropertyInfo> KeysOf(Type settings) => settings.GetProperties()
        .Where(property => property.CanWrite)
        .ToDictionary(property => JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));

    public static bool IsList(Type type) => type != typeof(string) && type.IsAssignableTo(typeof(IEnumerable));

    public static bool IsSection(Type type) => type.IsClass && !type.IsAssignableTo(typeof(IEnumerable));

    public static object Fill(object settings, Entry entry)
    {
        var keys = KeysOf(settings.GetType());
        entry.WithKeys([.. keys.Keys]);
        foreach (var (key, property) in keys.Where(pair => entry[pair.Key].Exists))
        {
            if (Read(property.PropertyType, entry[key], property.GetValue(settings)) is { } value)
            {
                property.SetValue(settings, value);
            }
        }

        return settings;
    }

    private static object? Read(Type declared, Entry entry, object? present) =>
        (Nullable.GetUnderlyingType(declared) ?? declared) switch
        {
            var type when type == typeof(string) => entry.Text(),
            var type when type == typeof(bool) => entry.Flag(),
            var type when type == typeof(double) => entry.Number(),
            var type when type == typeof(int) => entry.Integer(),
            { IsEnum: true } type => Choice.MakeGenericMethod(type).Invoke(entry, null),
            var type when IsList(type) => ReadList(type.GetGenericArguments()[0], entry),
            var type => Fill(present ?? Activator.CreateInstance(type)!, entry),
        };

    private static IList ReadList(Type itemType, Entry entry)
    {
        var list = (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(itemType))!;
        foreach (var item in entry.Items().Select(item => Read(itemType, item.Required(), present: null)).OfType<object>())
        {
            list.Add(item);
        }

        return list;
    }
}
