using System.Globalization;
using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage.Archives;

/// <summary>One node's hour, summed up from the day's file that began with the segment <paramref name="Source"/>.</summary>
internal sealed record HourlyTally(long Source, PackKey Key, Tally Tally);

/// <summary>The hourly summaries of the days whose readings have been dropped, in a file for each month.</summary>
internal sealed class HourlyFiles(Databases databases)
{
    public const string Folder = "hourly";

    private const string Collection = "days";
    private const string MonthFormat = "yyyy-MM";

    // A record is one node's day. Its id is the day of the month, a hash of its position and a serial number.
    private const int DayShift = 56, HashShift = 32;

    public static string PathOf(long day) =>
        $"{Folder}/{DayFiles.DateOf(day).ToString(MonthFormat, CultureInfo.InvariantCulture)}.db";

    /// <summary>The days of the month that a file's name ends with; none for another name.</summary>
    public static IEnumerable<long> DaysOf(string path)
    {
        var name = Path.GetFileNameWithoutExtension(path);
        return DateOnly.TryParseExact(name[Math.Max(0, name.Length - MonthFormat.Length)..], MonthFormat, out var month)
            ? Enumerable.Range(0, DateTime.DaysInMonth(month.Year, month.Month)).Select(day => DayFiles.DayOf(month) + day)
            : [];
    }

    public List<HourlyTally> Read(long day, string? position) =>
        databases.Read(PathOf(day), database => Read(database, day, position).SelectMany(record => record.Hours).ToList(), []);

    /// <summary>Sums up a day's file. Doing it again replaces what the same file gave before.</summary>
    public void Summarise(long day)
    {
        var hours = databases.Read(DayFiles.PathOf(day), database => TallyDay(database, day), []);
        if (hours.Count == 0)
        {
            return;
        }

        databases.Change(PathOf(day), database =>
        {
            var earlier = Read(database, day, null);
            database.Delete(
                Collection, earlier.Where(record => record.Hours[0].Source == hours[0].Source).Select(record => record.Id));
            var serial = earlier.Select(record => record.Id & uint.MaxValue).DefaultIfEmpty().Max();
            var nodes = hours.GroupBy(hour => (hour.Key.Position, hour.Key.Node));
            database.Put(Collection, nodes.Select(node => (FirstId(day, node.Key.Position) | ++serial, Write([.. node]))));
        });
    }

    private static long FirstId(long day, string? position) =>
        ((long)DayFiles.DateOf(day).Day << DayShift) | (position is null ? 0 : DayFiles.HashOf(position) << HashShift);

    private static List<HourlyTally> TallyDay(Database database, long day)
    {
        var source = DayFiles.SegmentsIn(database).FirstOrDefault();
        var tallies = new List<HourlyTally>();
        for (var hour = day * PackKey.HoursInDay; PackKey.DayOf(hour) == day; hour++)
        {
            foreach (var packs in DayFiles.Read(database, hour, null).GroupBy(pack => pack.Key))
            {
                var tally = new Tally();
                packs.ToList().ForEach(pack => pack.ForEach(tally.Add));
                tallies.Add(new HourlyTally(source, packs.Key, tally));
            }
        }

        return tallies;
    }

    private static ByteWriter Write(List<HourlyTally> hours)
    {
        var writer = new ByteWriter();
        writer.Number(hours[0].Source);
        writer.Text(hours[0].Key.Position);
        writer.Text(hours[0].Key.Node);
        foreach (var (_, key, tally) in hours)
        {
            writer.Number(key.Hour - (key.Day * PackKey.HoursInDay));
            tally.Write(writer);
        }

        return writer;
    }

    private static List<(long Id, List<HourlyTally> Hours)> Read(Database database, long day, string? position)
    {
        var first = FirstId(day, position);
        var last = first + (1L << (position is null ? DayShift : HashShift)) - 1;
        return database.Read(Collection, first, last, (long id, ref ByteReader reader) =>
        {
            var (source, place, node) = (reader.Number(), reader.OptionalText(), reader.Text());
            var hours = new List<HourlyTally>();
            while (!reader.AtEnd)
            {
                var key = new PackKey((day * PackKey.HoursInDay) + reader.Number(), place, node);
                hours.Add(new HourlyTally(source, key, Tally.Read(ref reader)));
            }

            return (id, hours);
        });
    }
}
