using FieldKit.Shared.Drawing;
using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Tests.Drawing;

public sealed class ContoursTests
{
    private static readonly Box Square = new(new(-5, -5, 0), new(5, 5, 0));

    [Fact]
    public void TheOutlineOfAConeIsItsCircle()
    {
        var ring = Assert.Single(new Contours(Square, 0.5, point => -point.Length).AtLeast(-3));

        Assert.All(ring, point => Assert.Equal(3, point.Length, 0.02));
        Assert.Equal(9 * Math.PI, Math.Abs(Footprint.SignedArea(ring)), 0.3);
    }

    [Fact]
    public void AnAreaThatMeetsTheBorderIsClosedAlongIt()
    {
        var rings = new Contours(Square, 0.5, point => point.Length).AtLeast(3);

        Assert.Equal([28, 100], rings.Select(ring => Math.Round(Math.Abs(Footprint.SignedArea(ring)))).Order());
    }

    [Fact]
    public void EverySampleOfARandomFieldFallsOnItsOwnSide()
    {
        var random = new Random(7);
        var cells = Enumerable.Range(0, 11 * 11).Select(_ => (double)random.Next(2)).ToArray();
        double Field(Point2 point) => cells[(int)Math.Round(point.Y + 5) * 11 + (int)Math.Round(point.X + 5)];

        var rings = new Contours(Square, 1, Field).AtLeast(1).ConvertAll(ring => new Footprint([.. ring]));

        foreach (var point in Enumerable.Range(0, 81).Select(index => new Point2(index % 9 - 4, index / 9 - 4)))
        {
            Assert.Equal(Field(point), rings.Count(ring => ring.Contains(point)) % 2);
        }
    }
}
