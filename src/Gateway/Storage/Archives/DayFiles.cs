using System.Globalization;
using System.Text;
using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage.Archives;

/// <summary>The packed readings, in a file for each day (UTC).</summary>
internal sealed class DayFiles(Databases databases)
{
    public const string Folder = "readings";

    private const string Packs = "packs";
    private const string Segments = "segments";
    private const string DateFormat = "yyyy-MM-dd";

    // A pack's id is its hour of the day, a hash of its position and a serial number: one hour of one position is a range.
    private const int HourShift = 56, HashShift = 32;
    private const long SerialMask = uint.MaxValue;

    private static readonly int EpochDay = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

    public static DateOnly DateOf(long day) => DateOnly.FromDayNumber((int)day + EpochDay);

    public static long DayOf(DateOnly date) => date.DayNumber - EpochDay;

    public static string PathOf(long day) => $"{Folder}/{DateOf(day).ToString(DateFormat, CultureInfo.InvariantCulture)}.db";

    /// <summary>24 bits. A collision only makes a query read packs that it then passes over.</summary>
    public static long HashOf(string? position) => Checksum.Of(Encoding.UTF8.GetBytes(position ?? "")) >> 8;

    /// <summary>The ids of the journal's segments that the file has taken in, in order.</summary>
    public static List<long> SegmentsIn(Database database) =>
        database.Read(Segments, 0, long.MaxValue, (long _, ref ByteReader reader) => reader.Number());

    /// <summary>The packs of one hour that may match the query, each node's in the order they were written.</summary>
    public static List<Pack> Read(Database database, long hour, string? position)
    {
        var hourOfDay = hour - (PackKey.DayOf(hour) * PackKey.HoursInDay);
        var first = (hourOfDay << HourShift) | (position is null ? 0 : HashOf(position) << HashShift);
        var last = first + (position is null ? (1L << HourShift) - 1 : SerialMask);
        return database.Read(Packs, first, last, (long _, ref ByteReader reader) =>
            new Pack(new PackKey(hour, reader.OptionalText(), reader.Text()), reader.Bytes().ToArray()));
    }

    /// <summary>The days that have a file, oldest first.</summary>
    public List<long> Days() =>
    [
        .. from path in databases.List(Folder)
           let name = Path.GetFileNameWithoutExtension(path)
           let day = DateOnly.TryParseExact(name, DateFormat, out var date) ? DayOf(date) : (long?)null
           where day is not null
           select day.Value,
    ];

    /// <summary>Finds out now if the file that a power cut is likeliest to have hurt will not open.</summary>
    public void CheckNewest()
    {
        if (Days() is [.., var newest])
        {
            databases.Read(PathOf(newest), SegmentsIn, []);
        }
    }

    /// <summary>Doing this again for the same segment changes nothing.</summary>
    public void Add(long segmentId, IEnumerable<Pack> packs)
    {
        foreach (var day in packs.GroupBy(pack => pack.Key.Day))
        {
            databases.Change(PathOf(day.Key), database => Add(database, segmentId, [.. day]));
        }
    }

    private static void Add(Database database, long segmentId, List<Pack> packs)
    {
        if (SegmentsIn(database).Contains(segmentId))
        {
            return;
        }

        // A segment's entry stands under the last serial number that it used.
        var serial = database.Read(Segments, 0, long.MaxValue, (long id, ref ByteReader _) => id).LastOrDefault();
        database.Put(Packs, packs.Select(pack =>
        {
            var writer = new ByteWriter(pack.Bytes.Length + 64);
            writer.Text(pack.Key.Position);
            writer.Text(pack.Key.Node);
            writer.Bytes(pack.Bytes.Span);
            var hour = pack.Key.Hour - (pack.Key.Day * PackKey.HoursInDay);
            return ((hour << HourShift) | (HashOf(pack.Key.Position) << HashShift) | ++serial, writer);
        }));

        var entry = new ByteWriter();
        entry.Number(segmentId);
        database.Put(Segments, [(serial, entry)]);
    }
}
