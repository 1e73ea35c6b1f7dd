using FieldKit.Planner.Reporting;
using FieldKit.Shared.Documents;

namespace FieldKit.Planner.Tests.Reporting;

public sealed class MountingNoteTests
{
    private const string Bent = "[[0, 0], [12, 0], [12, 4], [4, 4], [4, 12], [0, 12]]";

    [Theory]
    [InlineData(Bent, "[10, 3, 3]", "ceiling 3: north wall 1, east wall 2")]
    [InlineData(Bent, "[0, 9, 2.2]", "wall 2.2: west wall 0, north wall 3")]
    [InlineData(Bent, "[3.5, 3, 3]", "ceiling 3: south wall 3, west wall 3.5")]
    [InlineData(Bent, "[1, 1.5, 2]", "rail 2: west wall 1, south wall 1.5")]
    [InlineData(Bent, "[1.9, 1.8, 2]", "suspended 2: south wall 1.8, west wall 1.9")]
    [InlineData("[[0, 5], [5, 0], [10, 5], [5, 10]]", "[5.5, 2, 3]", "ceiling 3: south-east wall 1.06, south-west wall 1.77")]
    public void APositionIsMeasuredSquareToTwoWallsThatCross(string outline, string at, string expected)
    {
        var site = SiteDocument.Parse($$"""
            sensors: [{id: heat, range: 6}]
            rooms: [{id: hall, outline: {{outline}}, z: [0, 3]}]
            mounts: {{(outline == Bent ? "[{id: rail, polygon: [[1, 1, 2], [2, 1, 2], [1, 2, 2]]}]" : "[]")}}
            positions: [{id: one, at: {{at}}}]
            """, "site");

        var note = MountingNote.Of(new PlanSurvey(site), site.Positions[0]);

        var walls = string.Join(", ", note.Walls.Select(wall => $"{wall.Wall} {wall.Metres:0.##}"));
        Assert.Equal(expected, $"{note.Surface} {note.Height}: {walls}");
    }
}
