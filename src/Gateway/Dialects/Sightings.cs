using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects;

/// <summary>What the dialects share in noting what they heard.</summary>
internal static class Sightings
{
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

    /// <summary>Declares another id of a node, and repeats its readings under that id if it is the one that is fitted.</summary>
    public static void AddSecondId(
        this List<Observation> heard, string node, string other, IEnumerable<Observation> readings, Func<string, bool> isFitted)
    {
        heard.Add(new NodeDescribed(node) { Aliases = [other] });
        if (isFitted(other) && !isFitted(node))
        {
            heard.AddRange(readings.OfType<Reading>().Where(reading => reading.Node == node).Select(reading => reading with { Node = other }));
        }
    }

    /// <summary>Somebody is there if any detector says so; null when none says anything.</summary>
    public static bool? AnyPresence(IEnumerable<bool?> detectors) => detectors.Max();
}
