using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Storage.Archives;
using FieldKit.Gateway.Storage.Disks;
using FieldKit.Gateway.Storage.Journals;

namespace FieldKit.Gateway.Storage.Exports;

/// <summary>
/// Reads a data folder without changing it, beside a gateway that may be running. The journal is read first: what
/// leaves it afterwards is in a day's file, which knows the segments it has taken in, so nothing is missed or doubled.
/// </summary>
internal sealed class FolderReader
{
    private readonly Databases _databases;
    private readonly List<Segment> _journal;

    public FolderReader(IDisk disk)
    {
        _databases = new Databases(disk, (path, cause) => Damaged[path] = cause, readOnly: true);
        using var held = DataFolder.LockFilesToRead(disk);
        _journal = Recovery.Read(_databases, StateRecords.Empty).Segments;
    }

    /// <summary>The files that have been passed over, and why.</summary>
    public SortedDictionary<string, string> Damaged { get; } = new(StringComparer.Ordinal);

    public IEnumerable<StoredReading> Readings(ReadingQuery query, CancellationToken cancellation) =>
        Pages(query, search => search.Readings(), cancellation);

    public IEnumerable<ReadingSummary> Summaries(ReadingQuery query, TimeSpan step, CancellationToken cancellation) =>
        Pages(query, search => search.Summaries(step), cancellation);

    private IEnumerable<TRow> Pages<TRow>(
        ReadingQuery query, Func<ReadingSearch, ReadingPage<TRow>> read, CancellationToken cancellation)
    {
        var packs = Segment.PacksOf(_journal, query);
        for (var next = query with { Limit = ReadingQuery.MostRows }; next is not null;)
        {
            ReadingPage<TRow> page;
            using (DataFolder.LockFilesToRead(_databases.Disk))
            {
                page = read(new ReadingSearch(_databases, next, packs, cancellation));
            }

            foreach (var row in page.Rows)
            {
                yield return row;
            }

            next = page.Next;
        }
    }
}
