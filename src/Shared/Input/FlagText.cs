namespace FieldKit.Shared.Input;

/// <summary>True and false as people, and spreadsheets in several languages, write them.</summary>
internal static class FlagText
{
    public static bool? Of(string text) => text.Trim().ToLowerInvariant() switch
    {
        "true" or "yes" or "y" or "t" or "on" or "1" or "1.0" or "x" or "wahr" or "vrai" or "verdadero" or "vero" or "waar"
            or "ja" or "oui" => true,
        "false" or "no" or "n" or "f" or "off" or "0" or "0.0" or "falsch" or "faux" or "falso" or "onwaar" or "nein" or "non" =>
            false,
        _ => null,
    };
}
