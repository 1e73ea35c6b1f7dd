using System.Globalization;
using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage.Archives;

/// <summary>
/// The events, in a file for each month. A name starts with the file's first id, so the files stay in the order of
/// their ids when the clock steps back.
/// </summary>
internal sealed class EventFiles(Databases databases)
{
    public const string Folder = "events";

    private const string Collection = "events";
    private const int IdDigits = 16;

    /// <summary>0 when there is none.</summary>
    public long LastId() => Before(long.MaxValue, 1).FirstOrDefault()?.Id ?? 0;

    /// <summary>Adds those that are not there yet.</summary>
    public void Add(List<StoredEvent> events)
    {
        var lastId = events.Count == 0 ? 0 : LastId();
        if (events.Find(entry => entry.Id > lastId) is not { } first)
        {
            if (events.Count > 0)
            {
                // They may stand in a redo file that a killed process never synced.
                databases.Change(Files()[^1].Path, _ => { });
            }

            return;
        }

        var ending = string.Create(CultureInfo.InvariantCulture, $"-{first.Time.UtcDateTime:yyyy-MM}.db");
        var path = Files().LastOrDefault().Path is { } newest && newest.EndsWith(ending, StringComparison.Ordinal)
            ? newest
            : $"{Folder}/{first.Id.ToString($"D{IdDigits}", CultureInfo.InvariantCulture)}{ending}";
        databases.Change(path, database => database.Put(Collection, events.Where(entry => entry.Id > lastId).Select(entry =>
        {
            var writer = new ByteWriter(entry.Json.Length + 64);
            EventCodec.Write(writer, entry);
            return (entry.Id, writer);
        })));
    }

    /// <summary>Oldest first.</summary>
    public List<StoredEvent> After(long id, int limit)
    {
        var files = Files();
        var start = Math.Max(0, files.FindLastIndex(file => file.FirstId <= id));
        return Read(files.Skip(start), id + 1, long.MaxValue, limit, downward: false);
    }

    /// <summary>Newest first.</summary>
    public List<StoredEvent> Before(long id, int limit) =>
        Read(Files().Where(file => file.FirstId < id).Reverse(), 0, id - 1, limit, downward: true);

    private List<StoredEvent> Read(
        IEnumerable<(string Path, long FirstId)> files, long first, long last, int limit, bool downward)
    {
        var events = new List<StoredEvent>();
        foreach (var (path, _) in files.TakeWhile(_ => events.Count < limit))
        {
            events.AddRange(databases.Read(
                path,
                database => database.Read(
                    Collection,
                    first,
                    last,
                    (long _, ref ByteReader reader) => EventCodec.Read(ref reader),
                    limit - events.Count,
                    downward),
                []));
        }

        return events;
    }

    private List<(string Path, long FirstId)> Files() =>
    [
        .. from path in databases.List(Folder)
           let id = long.TryParse(Path.GetFileName(path).Split('-')[0], NumberStyles.None, null, out var first) ? first : 0
           where id > 0
           select (path, id),
    ];
}
