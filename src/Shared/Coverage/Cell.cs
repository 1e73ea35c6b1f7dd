using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Coverage;

/// <summary>A convex piece of a zone: a point, a stretch, a flat polygon, or a level polygon raised by a height.</summary>
internal sealed class Cell
{
    /// <summary>Metres within which a corner counts as lying on a plane that cuts the cell.</summary>
    public const double OnPlane = 1e-7;

    private readonly Point3[] ring;

    public Cell(Point3[] ring, double height = 0)
    {
        this.ring = ring;
        Height = height;
        var around = Box.Around(ring);
        Bounds = around with { High = around.High with { Z = around.High.Z + height } };
    }

    /// <summary>The corners of the base, in order.</summary>
    public ReadOnlySpan<Point3> Ring => ring;

    public double Height { get; }

    public Box Bounds { get; }

    public bool IsPoint => ring.Length == 1 && Height == 0;

    public int CornerCount => Height > 0 ? 2 * ring.Length : ring.Length;

    /// <summary>The mean of the corners, which lies inside.</summary>
    public Point3 Centre
    {
        get
        {
            var sum = default(Point3);
            foreach (var corner in ring)
            {
                sum += corner - ring[0];
            }

            return ring[0] + sum * (1.0 / ring.Length) + new Point3(0, 0, Height / 2);
        }
    }

    /// <summary>The volume, or the area of a flat cell.</summary>
    public double Measure => AreaVector.Length * (Height > 0 ? Height : 1);

    /// <summary>Normal to the base, as long as its area.</summary>
    public Point3 AreaVector
    {
        get
        {
            var twice = default(Point3);
            for (var i = 2; i < ring.Length; i++)
            {
                twice += (ring[i - 1] - ring[0]).Cross(ring[i] - ring[0]);
            }

            return twice * 0.5;
        }
    }

    public static Cell At(Point3 point) => new([point]);

    public static Cell Of(Box box) =>
        new(
            [box.Low, box.Low with { X = box.High.X }, box.High with { Z = box.Low.Z }, box.Low with { Y = box.High.Y }],
            box.Size.Z);

    public Point3 Corner(int index) => index < ring.Length ? ring[index] : ring[index - ring.Length] + new Point3(0, 0, Height);

    /// <summary>The least and greatest height of a corner above the plane.</summary>
    public (double Low, double High) Extent(in Plane plane)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var corner in ring)
        {
            var height = plane.HeightOf(corner);
            (low, high) = (double.MinNative(low, height), double.MaxNative(high, height));
        }

        var rise = plane.Normal.Z * Height;
        return rise > 0 ? (low, high + rise) : (low + rise, high);
    }

    /// <summary>Whether the plane parts it into two cells. A sloping plane would not leave two upright ones.</summary>
    public bool IsCutBy(in Plane plane) =>
        (Height == 0 || plane.IsVertical || plane.IsHorizontal) && Extent(plane) is ( < -OnPlane, > OnPlane);

    /// <summary>The two sides of a plane for which <see cref="IsCutBy"/> holds.</summary>
    public (Cell Below, Cell Above) Split(in Plane plane)
    {
        if (Height > 0 && plane.IsHorizontal)
        {
            var level = plane.Offset / plane.Normal.Z;
            var lower = new Cell(ring, level - ring[0].Z);
            var upper = new Cell(Array.ConvertAll(ring, corner => corner with { Z = level }), Height - lower.Height);
            return plane.Normal.Z > 0 ? (lower, upper) : (upper, lower);
        }

        return (Above(plane.Flipped), Above(plane));
    }

    /// <summary>The part inside a box, or null.</summary>
    public Cell? Within(Box box)
    {
        var part = this;
        for (var axis = 0; axis < 3; axis++)
        {
            var (low, high) = (Plane.Across(axis, box.Low[axis]), Plane.Across(axis, box.High[axis]));
            part = part.IsCutBy(low) ? part.Split(low).Above : part;
            part = part.IsCutBy(high) ? part.Split(high).Below : part;
        }

        return box.Grown(OnPlane).Contains(part.Centre) ? part : null;
    }

    /// <summary>The plane that halves its longest side; with <paramref name="inPlan"/>, its longest level side.</summary>
    public Plane Halving(bool inPlan = false)
    {
        var axis =
            !inPlan ? Bounds.LongestAxis
            : Bounds.Size.X >= Bounds.Size.Y ? 0
            : 1;
        return Plane.Across(axis, Bounds.Centre[axis]);
    }

    /// <summary>A point drawn evenly from the cell.</summary>
    public Point3 RandomPoint(Random random)
    {
        if (ring.Length < 3)
        {
            return ring[0].Toward(ring[^1], random.NextDouble());
        }

        var left = random.NextDouble() * AreaVector.Length * 2;
        var last = 2;
        while (last < ring.Length - 1 && (left -= (ring[last - 1] - ring[0]).Cross(ring[last] - ring[0]).Length) > 0)
        {
            last++;
        }

        var onEdge = ring[last - 1].Toward(ring[last], random.NextDouble());
        return ring[0].Toward(onEdge, Math.Sqrt(random.NextDouble())) + new Point3(0, 0, Height * random.NextDouble());
    }

    private Cell Above(in Plane plane)
    {
        var kept = ring.Length <= 32 ? stackalloc Point3[2 * ring.Length] : new Point3[2 * ring.Length];
        var count = 0;
        var (previous, previousHeight) = (ring[^1], plane.HeightOf(ring[^1]));
        foreach (var corner in ring)
        {
            var height = plane.HeightOf(corner);
            if ((previousHeight, height) is ( < -OnPlane, > OnPlane) or ( > OnPlane, < -OnPlane))
            {
                kept[count++] = previous.Toward(corner, previousHeight / (previousHeight - height));
            }

            if (height >= -OnPlane)
            {
                kept[count++] = corner;
            }

            (previous, previousHeight) = (corner, height);
        }

        return new Cell(kept[..count].ToArray(), Height);
    }
}
