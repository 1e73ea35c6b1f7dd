using System.Xml.Linq;
using FieldKit.Shared.Drawing;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Tests.Drawing;

public sealed class LevelTests
{
    private static readonly Site Empty = new() { Sensors = [new SensorType("heat", 5)] };

    [Fact]
    public void RoomsWithoutALevelAreGroupedByTheHeightOfTheirFloors()
    {
        var levels = Levels.Of(Empty with { Rooms = [RoomAt("up", 3), RoomAt("hall", 0), RoomAt("stage", 0.8)] });

        Assert.Equal(["Level at 0 m", "Level at 3 m"], levels.Select(level => level.Name));
        Assert.Equal(["hall", "stage"], levels[0].ZoneIds);
    }

    [Fact]
    public void WhatLiesBetweenTwoStoreysGoesWithTheOneThatItBelongsTo()
    {
        var levels = Levels.Of(Empty with
        {
            Rooms = [RoomAt("up", 3) with { Level = "10" }, RoomAt("down", 0) with { Level = "9" }],
            Positions = [new("ceiling", new(1, 1, 3)) { Room = "down" }, new("outside", new(20, 1, 5))],
            Obstacles = [new Prism(Footprint.OfBox(1, 1, 2, 2), 3, 4)],
        });

        Assert.Equal(["Level 9", "Level 10"], levels.Select(level => level.Name));
        Assert.Equal(["ceiling", "outside"], levels.Select(level => Assert.Single(level.Positions).Id));
        Assert.Equal([0, 1], levels.Select(level => level.Obstacles.Length));
    }

    [Fact]
    public void ASiteOfOnePointOrOfNothingIsStillDrawn()
    {
        foreach (var site in (Site[])[Empty, Empty with { Targets = [new Target("safe", [new(4, 1, 1)])] }])
        {
            var svg = XElement.Parse(new LevelDrawing(Assert.Single(Levels.Of(site))).Draw().ToString());

            Assert.Equal("0 0 1000 1000", svg.Attribute("viewBox")!.Value);
        }
    }

    [Fact]
    public void APositionsNameIsNotHiddenUnderItsNeighbour()
    {
        var site = Empty with
        {
            Targets = [new Target("far", [new(0, 0, 0)]), new Target("wide", [new(40, 9, 0)])],
            Positions = [new("01", new(20, 5, 3)), new("02", new(21, 5, 3)), new("03", new(22, 5, 3))],
        };

        var svg = XElement.Parse(new LevelDrawing(Assert.Single(Levels.Of(site))).Draw().ToString());

        var names = svg.Descendants().Where(element => element.Name.LocalName == "text" && element.Value is ['0', _]);
        Assert.Equal(["end", "middle", null], names.Select(name => name.Attribute("text-anchor")?.Value));
    }

    [Fact]
    public void MapCoordinatesKeepTheirMillimetresAndNorthIsUp()
    {
        var sheet = new Sheet(new Box(new(500_000, 5_400_000, 0), new(500_094, 5_400_047, 0)), 1000);

        var placed = sheet.Place(new Point2(500_000.001, 5_400_047));

        Assert.Equal(Sheet.Margin + 0.01, placed.X, 1e-6);
        Assert.Equal(Sheet.Margin, placed.Y, 1e-6);
    }

    [Fact]
    public void ANameStaysInsideABentRoomAndClearOfItsSensor()
    {
        var room = new Footprint([new(0, 0), new(12, 0), new(12, 3), new(3, 3), new(3, 12), new(0, 12)]);
        var sensor = new Point2(6, 1.5);

        var label = RoomLabel.Fit(room, letters: 7, largest: 0.5, [sensor], symbolRadius: 0.4);

        Assert.Equal(0.5, label.Size);
        Assert.True(room.Contains(label.At, margin: -0.5));
        Assert.True(label.At.DistanceTo(sensor) > 0.9);
    }

    private static Room RoomAt(string id, double floor) => new(id, new Prism(Footprint.OfBox(0, 0, 6, 4), floor, floor + 3));
}
