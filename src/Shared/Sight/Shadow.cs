using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sight;

internal enum Visibility
{
    Hidden,
    Undecided,
    Clear,
}

/// <summary>What a face hides from an eye: the space beyond it, between the planes through the eye and its edges.</summary>
internal sealed class Shadow
{
    /// <summary>Metres of rounding that a corner on a shadow's side may show.</summary>
    private const double Rounding = 2 * Cell.OnPlane;

    /// <summary>Metres behind a face at which a point no longer counts as lying on it.</summary>
    private const double Behind = 5 * Cell.OnPlane;

    /// <summary>The face's plane and then the sides, each with the shadow above it.</summary>
    private readonly Plane[] planes;

    /// <param name="eye">In front of the face.</param>
    /// <param name="face">What casts the shadow.</param>
    /// <param name="hidesOwnFace">Whether a point on the face belongs to what lies behind it.</param>
    public Shadow(Point3 eye, Face face, bool hidesOwnFace)
    {
        HidesOwnFace = hidesOwnFace;
        FaceBounds = face.Polygon.Bounds.Grown(Behind);
        var ring = face.Polygon.Ring;
        var turn = face.Polygon.AreaVector.Dot(face.Plane.Normal) > 0 ? -1 : 1;
        var bounding = new List<Plane>(ring.Length + 1) { face.Plane.Flipped };
        var previous = ring[^1];
        foreach (var corner in ring)
        {
            // Leaving out the side on a vanishing edge only makes the shadow larger.
            var normal = (previous - eye).Cross(corner - previous) * turn;
            if (corner.DistanceTo(previous) > Cell.OnPlane / 10 && normal.Length > 0)
            {
                bounding.Add(Plane.Through(eye, normal));
            }

            previous = corner;
        }

        planes = [.. bounding];
    }

    public Box FaceBounds { get; }

    public bool HidesOwnFace { get; }

    /// <summary>
    /// A cell that only touches the shadow is clear, but one that lies wholly in a side is hidden: otherwise sight
    /// would slip through the seam between two faces.
    /// </summary>
    public Visibility Of(Cell cell)
    {
        var inside = true;
        for (var i = 0; i < planes.Length; i++)
        {
            var (low, high) = cell.Extent(planes[i]);
            if (i == 0 && !HidesOwnFace ? high <= Behind : high <= Rounding && low < -Rounding)
            {
                return Visibility.Clear;
            }

            inside &= low >= -Rounding;
        }

        return inside ? Visibility.Hidden : Visibility.Undecided;
    }

    public bool Hides(Point3 point)
    {
        if (!HidesOwnFace && planes[0].HeightOf(point) <= Behind)
        {
            return false;
        }

        foreach (ref readonly var plane in planes.AsSpan())
        {
            if (plane.HeightOf(point) < -Rounding)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A plane of the shadow along which the cell can be split.</summary>
    public Plane? Across(Cell cell)
    {
        foreach (var plane in planes)
        {
            if (cell.Extent(plane) is ( < -Rounding, > Rounding) && cell.IsCutBy(plane))
            {
                return plane;
            }
        }

        return null;
    }
}
