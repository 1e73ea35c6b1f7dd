using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sight;

/// <summary>All the shadows that an eye has toward a zone; the box holds the eye.</summary>
internal sealed class View(Box eyes, Shadow[] shadows)
{
    public static View Open { get; } = new(default, []);

    public static View Blind { get; } = new(default, []) { IsBlind = true };

    public bool IsBlind { get; private init; }

    public bool IsOpen => shadows.Length == 0 && !IsBlind;

    public int ShadowCount => shadows.Length;

    private Box Eyes => eyes;

    private Shadow[] Shadows => shadows;

    /// <summary>What both see.</summary>
    public View And(View other) => IsBlind || other.IsOpen ? this
        : other.IsBlind || IsOpen ? other
        : new View(eyes.Union(other.Eyes), [.. shadows, .. other.Shadows]);

    public bool Sees(Point3 point)
    {
        if (shadows.Length == 0)
        {
            return !IsBlind;
        }

        var between = eyes.Union(new Box(point, point));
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
        var between = cell.Bounds.Union(eyes);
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
        var between = cell.Bounds.Union(eyes);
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
