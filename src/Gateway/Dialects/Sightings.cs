using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects;

/// <summary>What the dialects share in noting what they heard.</summary>
internal static class Sightings
{
    /// <summary>No age, sleep or interval is taken to be longer than a year.</summary>
    public const double LongestSeconds = 366 * 86_400;

    /// <summary>Adds a reading unless it holds no value at all.</summary>
    public static void AddReading(this List<Observation> heard, Reading reading)
    {
        if (reading is not { Temperature: null, Occupied: null, Battery: null, Rssi: null, LinkQuality: null })
        {
            heard.Add(reading);
        }
    }

    public static void AddStatus(this List<Observation> heard, string node, bool online) =>
        heard.Add(online ? new NodeOnline(node) : new NodeOffline(node));

    /// <summary>Somebody is there if any detector says so; null when none says anything.</summary>
    public static bool? AnyPresence(IEnumerable<bool?> detectors) => detectors.Max();
}
