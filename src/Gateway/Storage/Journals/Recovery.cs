using FieldKit.Gateway.Storage.Archives;
using FieldKit.Gateway.Storage.Disks;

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
            var (bytes, batches, damaged) = ReadFile(databases.Disk, segment);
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

    /// <summary>A file that a gateway is still writing can seem damaged, so damage counts only when it stays.</summary>
    public static (byte[] Bytes, List<ReadOnlyMemory<byte>> Batches, bool Damaged) ReadFile(IDisk disk, Segment segment)
    {
        const int Attempts = 8;
        for (var attempt = 1; ; attempt++)
        {
            var bytes = ReadWhatIsLeft(disk, segment.Path);
            var (batches, damaged) = Frames.Read(bytes, segment.Id);
            if (!damaged || attempt == Attempts)
            {
                return (bytes, batches, damaged);
            }
        }
    }

    /// <summary>A page that the disk cannot read stays zeros, so the frames around it still count.</summary>
    private static byte[] ReadWhatIsLeft(IDisk disk, string path)
    {
        const int PageBytes = 4096;
        using var file = disk.OpenToRead(path);
        var bytes = new byte[file.Length];
        for (var at = 0; at < bytes.Length; at += PageBytes)
        {
            try
            {
                file.Read(at, bytes.AsSpan(at, Math.Min(PageBytes, bytes.Length - at)));
            }
            catch (InvalidDataException)
            {
                continue;
            }
        }

        return bytes;
    }
}
