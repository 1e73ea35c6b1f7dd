using FieldKit.Gateway.Storage.Disks;
using FieldKit.Gateway.Storage.Packing;
using LiteDB;
using LiteDB.Engine;

namespace FieldKit.Gateway.Storage.Archives;

/// <summary>
/// One LiteDB file of checksummed records with numeric ids. LiteDB's own log has no checksums and is not synced, so it
/// stays in memory, and a checkpoint reaches the disk through an <see cref="AtomicFile"/>.
/// </summary>
/// <remarks>A damaged file throws <see cref="InvalidDataException"/>.</remarks>
internal sealed class Database : IDisposable
{
    private const string Field = "data";

    private readonly AtomicFile _file;
    private readonly MemoryStream _log = new();
    private LiteEngine? _engine;

    public Database(IDisk disk, string path) => _file = new AtomicFile(disk, path);

    public delegate T RecordReader<out T>(long id, ref ByteReader reader);

    // Starting the engine on an empty file writes its first page, which must wait until the file has recovered.
    private LiteEngine Engine => _engine ??= new LiteEngine(new EngineSettings
    {
        DataStream = _file,
        LogStream = _log,
        TempStream = new MemoryStream(),
        Collation = Collation.Binary,
    });

    /// <summary>The records with ids in a closed range, in order of id.</summary>
    public List<T> Read<T>(
        string collection, long first, long last, RecordReader<T> read, int limit = int.MaxValue, bool downward = false)
    {
        var query = new Query { Limit = limit, OrderBy = "_id", Order = downward ? Query.Descending : Query.Ascending };
        query.Where.Add(BsonExpression.Create("_id BETWEEN @0 AND @1", first, last));
        return _file.Length == 0 ? [] : Use(engine =>
        {
            var records = new List<T>();
            using var cursor = engine.Query(collection, query);
            while (cursor.Read())
            {
                var reader = ByteReader.Checked(cursor.Current[Field].AsBinary);
                records.Add(read(cursor.Current["_id"].AsInt64, ref reader));
            }

            return records;
        });
    }

    /// <summary>Makes the changes durable together, or not at all.</summary>
    public void Change(Action change)
    {
        _file.Recover();
        Use(engine => engine.BeginTrans());
        change();
        if (!Use(engine => engine.Commit()))
        {
            throw new InvalidDataException("A transaction was rolled back.");
        }

        Use(engine => engine.Checkpoint());
        _file.Commit();
    }

    public void Put(string collection, IEnumerable<(long Id, ByteWriter Record)> records)
    {
        var documents = records.Select(record => new BsonDocument { ["_id"] = record.Id, [Field] = record.Record.ToChecked() });
        Use(engine => engine.Upsert(collection, documents, BsonAutoId.Int64));
    }

    public void Delete(string collection, IEnumerable<long> ids) =>
        Use(engine => engine.Delete(collection, ids.Select(id => new BsonValue(id))));

    public void Dispose()
    {
        _engine?.Dispose();
        _log.Dispose();
        _file.Dispose();
    }

    /// <summary>On bad pages LiteDB throws all sorts, down to a null reference. All are damage but the machine's own.</summary>
    private T Use<T>(Func<LiteEngine, T> use)
    {
        try
        {
            return use(Engine);
        }
        catch (Exception failure) when (failure is not (IOException or OutOfMemoryException or TypeInitializationException))
        {
            throw new InvalidDataException(failure.Message, failure);
        }
    }
}
