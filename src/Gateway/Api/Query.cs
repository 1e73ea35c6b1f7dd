using System.Globalization;

namespace FieldKit.Gateway.Api;

/// <summary>Reads query parameters strictly: the framework's binding takes "1,5" for 15, and NaN for a number.</summary>
internal readonly struct Query(HttpRequest request)
{
    private const double LastUnixSecond = 253_402_300_799;

    private static readonly string[] TimeFormats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd"];

    /// <summary>Null when it is absent or empty.</summary>
    public string? Text(string name) => request.Query[name] switch
    {
        { Count: > 1 } => throw new ApiException(400, $"'{name}' is given more than once."),
        var one => string.IsNullOrEmpty(one) ? null : one.ToString(),
    };

    public double? Number(string name, double least, double most) => Text(name) switch
    {
        null => null,
        var text when IsNumber(text, out var number) && number >= least && number <= most => number,
        _ => throw new ApiException(400, $"'{name}' must be a number from {least} to {most}, with a point for decimals."),
    };

    public long? Whole(string name, long least, long most = long.MaxValue) => Text(name) switch
    {
        null => null,
        var text when long.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most =>
            number,
        _ => throw new ApiException(
            400, $"'{name}' must be a whole number from {least}{(most < int.MaxValue ? $" to {most}" : "")}."),
    };

    /// <summary>ISO 8601, in UTC unless it says otherwise; or seconds since 1970.</summary>
    public DateTimeOffset? Time(string name)
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        if (IsNumber(text, out var seconds) && seconds is >= 0 and <= LastUnixSecond)
        {
            return DateTimeOffset.UnixEpoch.AddSeconds(seconds);
        }

        // The plus of an offset arrives as a space when it was not encoded.
        var mended = text.Contains('T') ? text.Replace(' ', '+') : text.Replace(' ', 'T');
        var culture = CultureInfo.InvariantCulture;
        return DateTimeOffset.TryParseExact(mended, TimeFormats, culture, DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : throw new ApiException(400, $"'{name}' must be a time such as 2026-03-02T09:00:00Z, or seconds since 1970.");
    }

    public bool Accepts(string mediaType) =>
        request.Headers.Accept.ToString().Contains(mediaType, StringComparison.OrdinalIgnoreCase);

    /// <summary>The URL of this request with some parameters changed; null removes one.</summary>
    public string UrlWith(params ReadOnlySpan<(string Name, object? Value)> changes)
    {
        var parameters = request.Query.ToDictionary(
            pair => pair.Key, string? (pair) => pair.Value, StringComparer.OrdinalIgnoreCase);
        foreach (var (name, value) in changes)
        {
            parameters[name] = Convert.ToString(value, CultureInfo.InvariantCulture);
        }

        return request.Path.Value + QueryString.Create(parameters.Where(pair => !string.IsNullOrEmpty(pair.Value)));
    }

    private static bool IsNumber(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number);
}
