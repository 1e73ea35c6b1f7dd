using System.Runtime.InteropServices;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;
using FieldKit.Shared.Terrain;

namespace FieldKit.Shared.Documents;

/// <summary>Reads a site's terrain, from the file that it names or the grid that it embeds.</summary>
internal static class TerrainReader
{
    /// <summary>The origin is that of a grid in degrees.</summary>
    public static (SiteTerrain? Terrain, SiteOrigin? Origin) Read(Entry entry, ShapeReader shapes, string? folder)
    {
        if (!entry.WithKeys(SiteKeys.Terrain).IsMap)
        {
            return default;
        }

        var (height, lineOfSight) = (shapes.Length(entry["height"], least: 0), entry["line_of_sight"].Flag());
        if (entry["file"].Exists == entry["grid"].Exists)
        {
            entry.Fail("'terrain' needs either a 'file', as in terrain: {file: hill.asc}, or a 'grid'");
            return default;
        }

        var (grid, lonLat) = entry["grid"].Exists ? (ReadGrid(entry["grid"], shapes), null) : ReadFile(entry, shapes, folder);
        if (grid is null)
        {
            return default;
        }

        if (!grid.Squares().Any())
        {
            entry.Fail("the terrain has no ground: nowhere do four neighbouring cells all have a height");
        }

        var terrain = new SiteTerrain(grid) { Height = height ?? 0, LineOfSight = lineOfSight ?? false };
        return (terrain, lonLat is null ? null : new SiteOrigin { LonLat = lonLat });
    }

    private static (HeightGrid?, Point2?) ReadFile(Entry entry, ShapeReader shapes, string? folder)
    {
        var inDegrees = entry["units"].Node.Text.Equals("degrees", StringComparison.OrdinalIgnoreCase);
        var stated = inDegrees ? GridUnits.Degrees : SiteReader.UnitOf(entry["units"]) is { } unit ? GridUnits.Of(unit) : null;
        return SiteReader.PathOf(entry["file"], folder) is { } path
            ? entry.Errors.Try(() => TerrainFile.Read(path, stated, shapes.Unit))
            : default;
    }

    private static HeightGrid? ReadGrid(Entry entry, ShapeReader shapes)
    {
        var (origin, spacing) = (shapes.Point2(entry.WithKeys(SiteKeys.Grid)["origin"]), shapes.Point2(entry["spacing"]));
        if (spacing is { X: < Raster.FinestMetres } or { Y: < Raster.FinestMetres })
        {
            entry["spacing"].Fail($"the spacing must be at least {Raster.FinestMetres} m each way");
            return null;
        }

        var rows = entry["heights"].Items();
        var columns = rows.FirstOrDefault().Node.Items.Length;
        if (Raster.FaultOfSize(columns, rows.Length) is { } fault)
        {
            entry["heights"].Fail(fault);
            return null;
        }

        var heights = new double[rows.Length * columns];
        foreach (var (fromNorth, row) in rows.Index())
        {
            if (row.Node.Items.Length != columns)
            {
                row.Fail($"this row has {row.Node.Items.Length} heights and the first has {columns}; "
                    + "write null where there is no data");
                return null;
            }

            var cells = Array.ConvertAll(row.Items(), cell => shapes.Length(cell) ?? double.NaN);
            cells.CopyTo(heights, (rows.Length - 1 - fromNorth) * columns);
        }

        return origin is null || spacing is null
            ? null
            : new HeightGrid(
                columns, rows.Length, origin.Value, spacing.Value, ImmutableCollectionsMarshal.AsImmutableArray(heights));
    }
}
