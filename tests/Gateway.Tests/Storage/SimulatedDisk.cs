using FieldKit.Gateway.Storage.Disks;

namespace FieldKit.Gateway.Tests.Storage;

/// <summary>A disk in memory that knows what has been synced, so it can show what a power cut might leave.</summary>
internal sealed class SimulatedDisk : IDisk
{
    private const int SectorBytes = 512;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Content> _names = [];
    private readonly Dictionary<string, Content> _syncedNames = [];
    private readonly HashSet<string> _locked = [];

    /// <summary>Called before each write, sync, creation, move and deletion.</summary>
    public Action? BeforeChange { get; set; }

    public long Capacity { get; set; } = long.MaxValue / 2;

    /// <summary>Every write and sync fails, as on a card that has turned read-only.</summary>
    public bool Broken { get; set; }

    /// <summary>A sync of a file does nothing.</summary>
    public bool Lies { get; init; }

    public (long Free, long Total) Space => Locked(() => (Capacity - _names.Values.Sum(file => file.Now.Length), Capacity));

    /// <summary>
    /// Each unsynced name and each unsynced sector is kept or lost by chance, so writes are dropped, reordered and torn.
    /// </summary>
    public SimulatedDisk AfterPowerCut(Random random) => Locked(() =>
    {
        var chance = random.Next(4) switch { 0 => 0, 1 => 1, _ => random.NextDouble() };
        var disk = new SimulatedDisk();
        foreach (var name in _names.Keys.Union(_syncedNames.Keys).Order(StringComparer.Ordinal))
        {
            if ((random.Next(2) == 0 ? _names : _syncedNames).GetValueOrDefault(name) is { } file)
            {
                disk._names[name] = disk._syncedNames[name] = file.Survivor(random, chance);
            }
        }

        return disk;
    });

    /// <summary>The same files as a killed process leaves them: all there, and no more synced than they were.</summary>
    public SimulatedDisk AfterKill() => Locked(() =>
    {
        var disk = new SimulatedDisk();
        var copies = _names.Values.Union(_syncedNames.Values).ToDictionary(file => file, file => file.Copy());
        _names.ToList().ForEach(name => disk._names[name.Key] = copies[name.Value]);
        _syncedNames.ToList().ForEach(name => disk._syncedNames[name.Key] = copies[name.Value]);
        return disk;
    });

    public bool Exists(string path) => Locked(() => _names.ContainsKey(path));

    public IReadOnlyList<(string Path, long Length)> List(string folder) => Locked(() => _names
        .Where(name => FolderOf(name.Key) == folder)
        .Select(name => (Path: name.Key, name.Value.Now.Length))
        .OrderBy(file => file.Path, StringComparer.Ordinal)
        .ToList());

    public IDiskFile OpenToRead(string path) =>
        Locked(() => new OpenFile(this, _names.GetValueOrDefault(path) ?? throw new FileNotFoundException(path)));

    public IDiskFile OpenToWrite(string path)
    {
        if (!Exists(path))
        {
            Change(() => _names[path] = new Content([]));
        }

        return OpenToRead(path);
    }

    public void Move(string from, string to) => Change(() =>
    {
        _names[to] = _names[from];
        _names.Remove(from);
    });

    public void Delete(string path)
    {
        if (Exists(path))
        {
            Change(() => _names.Remove(path));
        }
    }

    public void SyncFolder(string folder) => Change(() =>
    {
        _syncedNames.Keys.Where(name => FolderOf(name) == folder).ToList().ForEach(name => _syncedNames.Remove(name));
        _names.Where(name => FolderOf(name.Key) == folder).ToList().ForEach(name => _syncedNames[name.Key] = name.Value);
    });

    public IDisposable? TryLock(string path, bool create) => Locked(() => _locked.Add(path) ? new HeldLock(this, path) : null);

    private static string FolderOf(string path) => path[..Math.Max(0, path.LastIndexOf('/'))];

    private T Locked<T>(Func<T> work)
    {
        lock (_gate)
        {
            return work();
        }
    }

    private void Change(Action change)
    {
        lock (_gate)
        {
            BeforeChange?.Invoke();
            (Broken ? throw new IOException("Read-only file system") : change)();
        }
    }

    private sealed class Content
    {
        public Content(byte[] bytes)
        {
            Synced = bytes;
            Now.Write(bytes);
        }

        public MemoryStream Now { get; } = new();

        public byte[] Synced { get; set; }

        public Content Copy() => new(Now.ToArray()) { Synced = Synced };

        public Content Survivor(Random random, double chance)
        {
            var now = Now.ToArray();
            var bytes = new byte[random.Next(2) == 0 ? now.Length : random.Next(Synced.Length, now.Length + 1)];
            Synced.CopyTo(bytes, 0);
            for (var at = 0; at < bytes.Length; at += SectorBytes)
            {
                if (random.NextDouble() < chance)
                {
                    Array.Copy(now, at, bytes, at, Math.Min(SectorBytes, bytes.Length - at));
                }
            }

            return new Content(bytes);
        }
    }

    private sealed class OpenFile(SimulatedDisk disk, Content content) : IDiskFile
    {
        public long Length => disk.Locked(() => content.Now.Length);

        public int Read(long offset, Span<byte> buffer)
        {
            lock (disk._gate)
            {
                content.Now.Position = offset;
                return content.Now.Read(buffer);
            }
        }

        public void Write(long offset, ReadOnlySpan<byte> bytes)
        {
            var copy = bytes.ToArray();
            disk.Change(() =>
            {
                var room = (int)Math.Clamp(content.Now.Length + Math.Max(0, disk.Space.Free) - offset, 0, copy.Length);
                if (room > 0)
                {
                    content.Now.Position = offset;
                    content.Now.Write(copy, 0, room);
                }

                if (room < copy.Length)
                {
                    throw new IOException("No space left on device");
                }
            });
        }

        public void Sync() => disk.Change(() => content.Synced = disk.Lies ? content.Synced : content.Now.ToArray());

        public void Dispose()
        {
        }
    }

    private sealed class HeldLock(SimulatedDisk disk, string path) : IDisposable
    {
        public void Dispose() => disk.Locked(() => disk._locked.Remove(path));
    }
}
