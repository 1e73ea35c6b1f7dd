using System.Text;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Output;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Reporting.Exports;

/// <summary>The installation list for a spreadsheet. A site can name the same file as its <c>positions</c>.</summary>
internal static class CsvExport
{
    public static string Write(PlanSurvey survey)
    {
        using var text = new StringWriter();
        var csv = new CsvOutput(text);
        csv.Row("id", "x", "y", "z", "room", "sensor", "role", "node", "battery", "failed",
            "level", "cost", "fixed_to", "above_floor", "wall_1", "from_wall_1", "wall_2", "from_wall_2", "always_on");
        var levels = survey.Levels.SelectMany(level => level.Positions, (level, position) => (position.Id, level.Name))
            .ToDictionary();
        foreach (var position in survey.Site.Positions)
        {
            var note = MountingNote.Of(survey, position);
            var isRelay = position.Role == Role.Relay;
            var (first, second) = (note.Walls.ElementAtOrDefault(0), note.Walls.ElementAtOrDefault(1));
            csv.Row(position.Id, position.At.X, position.At.Y, position.At.Z,
                position.Room ?? (survey.Site.Rooms.IsEmpty ? null : PositionTable.None),
                isRelay ? null : survey.DeviceOf(position), isRelay ? "relay" : "sensor",
                position.Node ?? PositionTable.None, position.Battery, position.Failed,
                levels[position.Id], survey.Site.CostOf(position), note.Surface, Millimetres(note.Height),
                first?.Wall, Millimetres(first?.Metres), second?.Wall, Millimetres(second?.Metres), position.AlwaysOn);
        }

        // Excel reads UTF-8 only after a byte-order mark, which plain ASCII is better without.
        return Ascii.IsValid(text.ToString()) ? text.ToString() : $"\uFEFF{text}";
    }

    private static double? Millimetres(double? metres) => metres is { } known ? Math.Round(known, 3) + 0.0 : null;
}
