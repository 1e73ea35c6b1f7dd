using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sight;

/// <summary>All the shadows that one eye has toward a zone.</summary>
internal sealed class View(Point3 eye, Shadow[] shadows)
{
    public static View Open { get; } = new(default, []);

    public static View Blind { get; } = new(default, []) { IsBlind = true };

    public bool IsBlind { get; private init; }

    public bool IsOpen => shadows.Length == 0 && !IsBlind;

    public bool Sees(Point3 point)
    {
        if (shadows.Length == 0)
        {
            return !IsBlind;
        }

        var between = Box.Around(eye, point);
        foreach (var shadow in shadows)
        {
            if (shadow.FaceBounds.Touches(between) && shadow.Hides(point))
            {
                return false;
            }
        }

        return true;
    }

    public Visibility Of(Cell cell)
    {
        var result = IsBlind ? Visibility.Hidden : Visibility.Clear;
        var between = cell.Bounds.Union(new Box(eye, eye));
        foreach (var shadow in shadows)
        {
            var own = shadow.FaceBounds.Touches(between) ? shadow.Of(cell) : Visibility.Clear;
            if (own == Visibility.Hidden)
            {
                return own;
            }

            result = own == Visibility.Undecided ? own : result;
        }

        return result;
    }

    /// <summary>A shadow's edge along which an undecided cell can be split.</summary>
    public Plane? EdgeAcross(Cell cell)
    {
        var between = cell.Bounds.Union(new Box(eye, eye));
        foreach (var shadow in shadows)
        {
            if (shadow.FaceBounds.Touches(between) && shadow.Of(cell) == Visibility.Undecided && shadow.Across(cell) is { } plane)
            {
                return plane;
            }
        }

        return null;
    }
}
