using System.Runtime.InteropServices;

namespace FieldKit.Shared.Schedules;

/// <summary>Lets sorted arrays of indices be keys, so that an awake set is proven once however often it recurs.</summary>
internal sealed class IndexSetComparer : IEqualityComparer<int[]>
{
    public static IndexSetComparer Instance { get; } = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(int[] obj)
    {
        var hash = new HashCode();
        hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
        return hash.ToHashCode();
    }
}
