using FieldKit.Shared.Geometry;
using FieldKit.Shared.Terrain;

namespace FieldKit.Shared.Drawing;

/// <summary>The outline of the ground, and its lines of equal height.</summary>
internal sealed class TerrainDrawing(HeightGrid ground, Sheet sheet)
{
    private const double SampleUnits = 6;
    private const int MostLines = 25;

    private readonly Contours heights = new(
        new Box(ground.Origin.At(0), ground.Centre(ground.Columns - 1, ground.Rows - 1).XY.At(0)),
        SampleUnits / sheet.Scale,
        point => ground.HeightAt(point) ?? double.NaN);

    public Markup Outline() => sheet.Path(heights.AtLeast(double.NegativeInfinity));

    public Markup HeightLines()
    {
        var known = ground.Heights.Where(double.IsFinite).DefaultIfEmpty();
        var (lowest, highest) = (known.Min(), known.Max());
        var interval = Sheet.RoundStep(Math.Max(0.1, 2.5 * (highest - lowest) / MostLines));
        var lines = new Markup();
        for (var line = Math.Floor(lowest / interval) + 1; line * interval < highest; line++)
        {
            var path = sheet.Path(heights.AtLeast(line * interval));
            lines.Add($"""<path class="height" d="{path}"><title>{line * interval} m</title></path>""");
        }

        return lines;
    }
}
