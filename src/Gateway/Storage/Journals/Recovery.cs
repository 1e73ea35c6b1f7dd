using FieldKit.Gateway.Storage.Archives;

namespace FieldKit.Gateway.Storage.Journals;

/// <summary>What a data folder holds beyond its archive: the state, and the journal replayed on top of it.</summary>
internal sealed record Recovery(StateRecords State, RecentReadings Recent, List<Segment> Segments)
{
    public static Recovery Read(Databases databases, StateRecords state)
    {
        var recent = new RecentReadings(state);
        var segments = databases.Disk.List(Segment.Folder).Select(file => Segment.At(file.Path)).OfType<Segment>().ToList();
        foreach (var segment in segments)
        {
            var bytes = databases.Disk.ReadAll(segment.Path);
            var (batches, damaged) = Frames.Read(bytes, segment.Id);
            foreach (var batch in batches)
            {
                state = Records.Replay(batch.Span, segment, recent, state);
            }

            segment.State = state.With(recent.ToRecord());
            if (damaged)
            {
                databases.SetAside(segment.Path, "Part of it fails its checksum; the rest was recovered.", bytes);
            }
        }

        return new Recovery(state, recent, segments);
    }
}
