using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Drawing;

/// <summary>Fits part of a site onto a drawing, north up. Drawing units stay small, since SVG keeps only seven digits.</summary>
internal sealed class Sheet
{
    public const double Margin = 30;

    private const double LeastMetres = 2;

    /// <param name="bounds">What must be shown.</param>
    /// <param name="longestSide">In drawing units, margins included.</param>
    public Sheet(Box bounds, double longestSide)
    {
        var size = new Point2(Math.Max(bounds.Size.X, LeastMetres), Math.Max(bounds.Size.Y, LeastMetres));
        Scale = (longestSide - 2 * Margin) / Math.Max(size.X, size.Y);
        Width = size.X * Scale + 2 * Margin;
        Height = size.Y * Scale + 2 * Margin;
        TopLeft = bounds.Centre.XY + new Point2(-Width, Height) * (0.5 / Scale);
    }

    /// <summary>Drawing units to the metre.</summary>
    public double Scale { get; }

    public double Width { get; }

    public double Height { get; }

    /// <summary>The point of the site at the drawing's (0, 0).</summary>
    public Point2 TopLeft { get; }

    /// <summary>The largest of 1, 2, 5, 10, 20 ... that is no more than the given number.</summary>
    public static double RoundStep(double most)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(most)));
        return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
    }

    public Point2 Place(Point2 point) => new((point.X - TopLeft.X) * Scale, (TopLeft.Y - point.Y) * Scale);

    /// <summary>The value of a <c>transform</c> attribute that moves a symbol to the point.</summary>
    public Markup MoveTo(Point2 point) => Markup.Of($"translate({Place(point).X} {Place(point).Y})");

    /// <summary>Path data for closed rings.</summary>
    public Markup Path(params IEnumerable<IEnumerable<Point2>> rings)
    {
        var path = new Markup();
        foreach (var ring in rings)
        {
            var command = "M";
            foreach (var corner in ring.Select(Place))
            {
                path.Add($"{command}{corner.X:0.#} {corner.Y:0.#}");
                command = " ";
            }

            path.Add($"Z");
        }

        return path;
    }

    public Markup Path(Footprint footprint) => Path([footprint.Outline, .. footprint.Holes.Select(hole => hole.AsEnumerable())]);
}
