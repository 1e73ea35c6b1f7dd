using FieldKit.Gateway.Storage.Packing;

namespace FieldKit.Gateway.Storage.Archives;

/// <summary>The plans, fittings and other state, in two copies: without them a gateway could not go on by itself.</summary>
internal sealed class StateFiles(Databases databases)
{
    private const string Collection = "state";
    private const string Generations = "generation";

    private long _generation;

    public static IReadOnlyList<string> Paths { get; } = ["state.db", "state-copy.db"];

    /// <summary>The newer of the copies that are whole.</summary>
    public StateRecords Read()
    {
        var newest = Paths.Select(path => databases.Read(path, ReadCopy, new Copy(0, []))).MaxBy(copy => copy.Generation)!;
        _generation = newest.Generation;
        return newest.Records.Aggregate(StateRecords.Empty, (state, stored) => state.With(stored.Record));
    }

    /// <summary>Brings each copy from whatever it holds to this state, which also replaces one that was lost.</summary>
    public void Write(StateRecords state)
    {
        _generation++;
        foreach (var path in Paths)
        {
            databases.Change(path, database => WriteCopy(database, state));
        }
    }

    private static Copy ReadCopy(Database database)
    {
        var records = database.Read(
            Collection, 0, long.MaxValue, (long id, ref ByteReader reader) => (id, StateRecord.Read(ref reader)));
        var (generation, count) = database
            .Read(Generations, 0, 0, (long _, ref ByteReader reader) => (reader.Number(), reader.Number()))
            .SingleOrDefault();
        return count == records.Count ? new Copy(generation, records) : throw new InvalidDataException("Records are missing.");
    }

    private void WriteCopy(Database database, StateRecords state)
    {
        var stored = ReadCopy(database).Records;
        var current = stored.Where(old => state.Holds(old.Record)).Select(old => (old.Record.Kind, old.Record.Key)).ToHashSet();
        database.Delete(
            Collection, stored.Where(old => !current.Contains((old.Record.Kind, old.Record.Key))).Select(old => old.Id));

        var lastId = stored.LastOrDefault().Id;
        database.Put(Collection, state.All.Where(record => !current.Contains((record.Kind, record.Key))).Select(record =>
        {
            var writer = new ByteWriter(record.Value!.Length + 64);
            record.Write(writer);
            return (++lastId, writer);
        }));

        var summary = new ByteWriter();
        summary.Number(_generation);
        summary.Number(state.All.Count());
        database.Put(Generations, [(0, summary)]);
    }

    private sealed record Copy(long Generation, List<(long Id, StateRecord Record)> Records);
}
