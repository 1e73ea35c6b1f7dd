using FieldKit.Planner.Reporting.Maps;
using FieldKit.Shared.Drawing;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Reporting.Html;

/// <summary>What goes where, room by room, with a box to tick.</summary>
internal static class InstallationSection
{
    /// <summary>Where a level's symbols are smaller than this, their names cannot be read on paper.</summary>
    private const double LeastReadableSymbol = 6;

    public static Markup Of(PlanSurvey survey, IEnumerable<LevelMap> maps)
    {
        var levels = maps.Where(map => map.Level.Positions.Length > 0).Select(map => LevelList(survey, map)).ToList();
        return levels.Count == 0 ? new Markup() : Markup.Of($"""
            <section class="page installation"><h2>Installation list</h2>
            <p class="small">North is the top of the map. Measure square to each wall.
            Heights are above the floor or the ground.</p>
            {Markup.Join(levels)}</section>
            """);
    }

    private static Markup LevelList(PlanSurvey survey, LevelMap map)
    {
        var list = Markup.Of($"<h3>{map.Level.Name}</h3>");
        var crowded = map.Drawing.SymbolRadius < LeastReadableSymbol;
        foreach (var group in map.Level.Positions.GroupBy(position => position.Room))
        {
            var room = group.Key is null ? null : survey.Scene.FindZone(group.Key)?.Room;
            var table = HtmlTable.Of(
                ["", "Position", "Device", "On", "Height", "From the walls", "x, y, z (m)"],
                group.Select(position => Row(survey, position)));
            var title = room?.Name ?? room?.Id ?? (map.Level.Rooms.IsEmpty ? "" : "Outside the rooms");
            var sketch = room is not null && crowded ? Sketch(map.Level.Only(room)) : new Markup();
            list.Add($"""<div class="room"><h4>{title}</h4>{sketch}{table}</div>""");
        }

        return list;
    }

    /// <summary>The more positions, the larger the drawing, so that their names stay apart.</summary>
    private static Markup Sketch(Level room)
    {
        var size = room.Bounds().Size;
        var elongation = Math.Max(size.X, size.Y) / Math.Max(1, Math.Min(size.X, size.Y));
        return new LevelDrawing(room, Math.Clamp(60 + 60 * Math.Sqrt(room.Positions.Length * elongation), 200, 1000)).Draw();
    }

    private static Markup Row(PlanSurvey survey, Position position)
    {
        var note = MountingNote.Of(survey, position);
        return HtmlTable.Row(
            "☐",
            position.Id + (position.Failed ? " (failed)" : ""),
            survey.DeviceOf(position),
            note.Surface,
            note.Height is { } height ? $"{height:0.00} m" : "",
            string.Join("\n", note.Walls.Select(wall => $"{wall.Metres:0.00} m from the {wall.Wall}")),
            $"{position.At}".Trim('(', ')'));
    }
}
