using System.Globalization;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage.Journals;

/// <summary>One file of the journal, and what it holds, ready for queries and for the archive.</summary>
/// <param name="number">Orders the files.</param>
/// <param name="id">Random. A file of the archive lists the ids that it has taken in, so it takes none twice.</param>
internal sealed class Segment(long number, long id)
{
    public const string Folder = "journal";

    // These bound the memory that it takes, and the time to replay it.
    private const int UsualReadings = 200_000;
    private const int ReadingsPerPack = 96;
    private const int MostPacks = 50_000;
    private const int MostReadings = 1_000_000;
    private const int UsualEvents = 20_000;
    private const long MostBytes = 48 << 20;

    private readonly Dictionary<PackKey, OpenPacks> _packs = [];
    private int _readings;

    public long Number => number;

    public long Id => id;

    public string Path => string.Create(CultureInfo.InvariantCulture, $"{Folder}/{number:D10}-{id:x16}.log");

    public List<StoredEvent> Events { get; } = [];

    /// <summary>The size of its records in the journal.</summary>
    public long Bytes { get; set; }

    /// <summary>The whole state after its last record; null while it takes records.</summary>
    public StateRecords? State { get; set; }

    /// <summary>Completes when its last record is synced.</summary>
    public Task Synced { get; set; } = Task.CompletedTask;

    /// <summary>With many nodes it takes more, so that their packs are still worth a document each.</summary>
    public bool IsFull => _readings >= Math.Clamp(ReadingsPerPack * _packs.Count, UsualReadings, MostReadings)
        || _packs.Count >= MostPacks || Events.Count >= UsualEvents || Bytes >= MostBytes;

    public static Segment Start(long number) => new(number, Random.Shared.NextInt64(1, long.MaxValue));

    /// <summary>Null for a file that is not part of the journal.</summary>
    public static Segment? At(string path) =>
        System.IO.Path.GetFileNameWithoutExtension(path).Split('-') is [var first, var second]
        && long.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && long.TryParse(second, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var id)
        && new Segment(number, id) is var segment && segment.Path == path
            ? segment
            : null;

    public void Add(StoredReading reading)
    {
        var key = new PackKey(PackKey.HourOf(reading.Time), reading.Position, reading.Node);
        if (!_packs.TryGetValue(key, out var pack))
        {
            _packs[key] = pack = new OpenPacks(key);
        }

        pack.Add(reading);
        _readings++;
    }

    /// <summary>The packs that match, as they are now, each with the id of its segment.</summary>
    public static List<(long SegmentId, Pack Pack)> PacksOf(IEnumerable<Segment> segments, ReadingQuery query) =>
    [
        .. from segment in segments
           from pair in segment._packs
           where pair.Key.Matches(query)
           from pack in pair.Value.SoFar
           select (segment.Id, pack),
    ];

    /// <summary>Its events with ids strictly between two, from the low end or the high.</summary>
    public IEnumerable<StoredEvent> EventsBetween(long after, long before, int limit, bool downward)
    {
        // A live stream asks for the last few, so the search starts from the end.
        var end = Events.FindLastIndex(entry => entry.Id < before) + 1;
        var start = Math.Min(end, Events.FindLastIndex(entry => entry.Id <= after) + 1);
        var count = Math.Min(limit, end - start);
        return downward ? Enumerable.Reverse(Events.GetRange(end - count, count)) : Events.GetRange(start, count);
    }
}
