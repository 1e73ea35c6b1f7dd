using FieldKit.Gateway.Storage.Journals;
using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage.Archives;

/// <summary>Drops the oldest periods, by age and to keep room on the disk.</summary>
/// <param name="databases">The archive's files.</param>
/// <param name="settings">The limits.</param>
/// <param name="onDropped">Told of each file that goes before its time.</param>
internal sealed class Retention(Databases databases, StoreSettings settings, Action<string> onDropped)
{
    private const int LongestMonth = 31;

    private static readonly string[] Folders =
        [Segment.Folder, DayFiles.Folder, HourlyFiles.Folder, EventFiles.Folder, Databases.DamagedFolder];

    private readonly DayFiles _days = new(databases);

    public long UsedBytes => Folders.SelectMany(databases.Disk.List).Sum(file => file.Length)
        + databases.Disk.List("").Where(file => StateFiles.Paths.Contains(file.Path)).Sum(file => file.Length);

    public bool IsBelowReserve => databases.Disk.Space is var (free, total) && free < settings.ReserveOf(total);

    /// <summary>Drops one file if any is due, and says whether it did.</summary>
    public bool DropOne(DateTimeOffset now)
    {
        var today = PackKey.DayOf(PackKey.HourOf(now));
        var days = _days.Days();

        // Age is counted both on the clock and in files, so a clock that leaps ahead deletes nothing.
        if (days.Count > settings.KeepDays && days[0] < today - settings.KeepDays)
        {
            new HourlyFiles(databases).Summarise(days[0]);
            databases.Delete(DayFiles.PathOf(days[0]));
            return true;
        }

        foreach (var months in new[] { HourlyFiles.Folder, EventFiles.Folder }.Select(databases.List))
        {
            // Summaries start where single readings end, so the days that still have those count too.
            var span = (LongestMonth * (months.Count - 1)) + days.Count;
            if (months.Count > 0 && span > settings.KeepSummaryDays && LastDayOf(months[0]) < today - settings.KeepSummaryDays)
            {
                databases.Delete(months[0]);
                return true;
            }
        }

        return (IsBelowReserve || (settings.MaxMegabytes is { } most && UsedBytes > most * StoreSettings.Megabyte))
            && MakeRoom(days, today);
    }

    private static long LastDayOf(string path) => HourlyFiles.DaysOf(path).LastOrDefault(long.MaxValue);

    private bool MakeRoom(List<long> days, long today)
    {
        string? path;
        if (days.Count > 1 || (days.Count == 1 && days[0] != today))
        {
            var day = days.First(day => day != today);
            path = DayFiles.PathOf(day);
            try
            {
                new HourlyFiles(databases).Summarise(day);
            }
            catch (IOException)
            {
                // With no room even for the summary, what arrives now matters more than the oldest day.
            }
        }
        else
        {
            path = databases.Disk.List(Databases.DamagedFolder).Select(file => file.Path).FirstOrDefault()
                ?? databases.List(HourlyFiles.Folder).Concat(databases.List(EventFiles.Folder))
                    .Where(month => LastDayOf(month) < today)
                    .MinBy(LastDayOf);
        }

        if (path is not null)
        {
            databases.Delete(path);
            onDropped(path);
        }

        return path is not null;
    }
}
