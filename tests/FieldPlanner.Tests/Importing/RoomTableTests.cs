namespace FieldKit.Planner.Tests.Importing;

public class RoomTableTests
{
    [Theory]
    [InlineData("id,x0,y0,x1,y1,z0,z1\nA 1,0,0,6.5,4,0,2.7")]
    [InlineData("Room,x1,y1,x2,y2,floor,ceiling\nA 1,0,0,6.5,4,0,2.7")]
    [InlineData("Rooms\nName;X;Y;Width;Length;Height;Floor\nA 1;0;0;6,5;4;2,7;Ground")]
    [InlineData("id\twidth (mm)\tdepth (mm)\theight (cm)\nA 1\t6500\t4000\t270")]
    [InlineData("id,outline,height\nA 1,\"POLYGON ((0 0, 6.5 0, 6.5 4, 0 4, 0 0))\",2.7")]
    [InlineData("id,outline,height\nA 1,\"0 0; 6,5 0; 6,5 4; 0 4\",2.7")]
    [InlineData("id,outline,height\nA 1,\"0,0 6.5,0 6.5,4 0,4\",2.7")]
    [InlineData("id,x,y,height\nA 1,0,0,2.7\nA 1,6.5,0\nA 1,6.5,4\nA 1,0,4")]
    [InlineData("id,x,y,length,width,height\nA 1,0,0,6.5,4,2.7")]
    [InlineData("id,width,depth,height,unit\nA 1,650,400,270,cm")]
    [InlineData("id,outline,height,units\nA 1,0 0; 650 0; 650 400; 0 400,270,cm")]
    [InlineData("id,width,depth,height,unit\nA 1,6.5,4,2.7,IN\nA 2,3,3,3,OUT")]
    public void EachFormGivesTheSameRoom(string text) =>
        Imported.From(text, "rooms.csv").AssertBounds("A 1", 0, 0, 0, 6.5, 4, 2.7);

    [Theory]
    [InlineData("2", 7)]
    [InlineData("Level 2", 7)]
    [InlineData("first floor", 3.5)]
    [InlineData("B2", -7)]
    [InlineData("Roof", 3.5)]
    public void LevelsAreStackedByTheirNames(string level, double floor)
    {
        var plan = Imported.From($"id,x0,y0,x1,y1,level,k,critical\na,0,0,4,4,{level},2,yes\nb,0,0,4,4,G,,", "rooms.csv");

        Assert.Equal((floor, 0), (plan.Room("a").Shape.Floor, plan.Room("b").Shape.Floor));
        Assert.Equal((2, true), (plan.Room("a").K, plan.Room("a").Critical));
    }

    [Fact]
    public void EveryFaultyRowIsNamed()
    {
        var message = Imported.RefusalOf(
            "id,x0,y0,x1,y1,z0,z1\na,0,0,4,4,0,3\na,4,0,8,4,0,3\nb,0,0,4,4,3,0\nc,0,0,0,4,0,3\nd,0,0,x,4,0,3", "rooms.csv");

        Assert.Matches(
            "line 3: .*already used.*\n.*line 4: .*below the floor.*\n.*line 5: .*no area.*\n.*line 6: .*not a number", message);
    }

    [Theory]
    [InlineData("id,x1,y1,x2,y2,x3,y3,x4,y4\na,0,0,8,2,7,6,-1,4", "more than two corners")]
    [InlineData("id,x0,y0,x1,y1,floor,ceiling\na,0,0,9,4,0,2.7\nb,0,0,9,4,1,2.7", "call it 'level' or 'z0'")]
    [InlineData("id,width (ft),depth (ft),height\na,30,40,9\nb,30,40,9", "as in 'height (ft)'")]
    public void AHeaderThatCouldMeanTwoThingsIsRefusedOnce(string text, string advice)
    {
        var message = Assert.Single(Imported.RefusalOf(text, "rooms.csv").Split('\n'));

        Assert.StartsWith("rooms.csv, line 1: ", message);
        Assert.Contains(advice, message);
    }

    [Theory]
    [InlineData("id,x0,y0,x1,y1,floor,height\na,0,0,9,4,0,3\nb,0,0,9,4,3.5,3", "'floor' numbers the levels")]
    [InlineData("id,x0,y0,x1,y1,level,ceiling\na,0,0,9,4,0,3\nb,0,0,9,4,1,6.5", "from the room's own floor")]
    [InlineData("id,x0,y0,x1,y1\na,0,0,9,4\nb,6,0,15,4", "have no wall where they do (1): b")]
    public void ADoubtfulReadingIsNoted(string text, string note) =>
        Assert.Contains(note, Imported.From(text, "rooms.csv").Notes);

    [Fact]
    public void ALowRoomIsCutOutOfAHallAndTheSpaceOverItIsKept()
    {
        var plan = Imported.From(
            "id,x0,y0,x1,y1,z0,z1\nhall,0,0,30,20,0,8\nshop,2,2,8,8,0,2.7\noffice,2,2,8,8,3,5.7\nloft,20,2,24,6,3,8",
            "rooms.csv");

        Assert.Equal(["hall", "loft", "office", "over-office", "shop", "under-loft"], plan.Ids.Order());
        Assert.Equal(600 - 36 - 16, plan.Area("hall"));
        plan.AssertBounds("over-office", 2, 2, 5.7, 8, 8, 8);
        plan.AssertBounds("under-loft", 20, 2, 0, 24, 6, 3);
    }

    [Fact]
    public void ASpaceThatReachesThroughTheSlabKeepsItsOutline() => Assert.Equal(
        600, Imported.From("id,x0,y0,x1,y1,z0,z1\nhall,0,0,30,20,0,4\nabove,2,2,8,8,3,6", "rooms.csv").Area("hall"));

    [Fact]
    public void ARowOfSumsIsSkippedWithANote()
    {
        var plan = Imported.From("id,width,depth\na,3,4\nb,5,4\nTotal,8,8", "rooms.csv");

        Assert.Equal(["a", "b"], plan.Ids);
        Assert.Contains("line 4, taken for a row of sums", plan.Notes);
    }

    [Fact]
    public void HeightsInCentimetresAreDoubted() =>
        Assert.Contains("270 m high", Imported.RefusalOf("id,width,depth,height\na,300,300,270", "rooms.csv"));

    [Fact]
    public void ATableEvidentlyInMillimetresIsDoubted() =>
        Assert.Contains("probably --units mm", Imported.RefusalOf("id,width,depth\na,6000,4000", "rooms.csv"));

    [Theory]
    [InlineData("id,x0,y0,x1,y1,level,height,k\na,0,0,4,4,0,3,1\nb,4,0,9,4,1,2.5,2\n")]
    [InlineData("id;outline\na;POLYGON ((0 0, 6 0, 6 4, 0 0))\nb;0 0, 5 0, 5 -5\n")]
    public void EveryMutantEndsInASiteOrAClearError(string text) => Imported.AssertSurvivesMutation(text, "rooms.csv");
}
