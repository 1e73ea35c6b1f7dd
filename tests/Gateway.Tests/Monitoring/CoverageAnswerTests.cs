using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;
using FieldKit.Shared.Geometry;

namespace FieldKit.Gateway.Tests.Monitoring;

public class CoverageAnswerTests
{
    private static readonly Point3 West = new(1, 2, 1);
    private static readonly Point3 Middle = new(8, 2, 1);
    private static readonly Point3 East = new(15, 2, 1);

    private readonly Rig _rig = new(Plans.Wing());

    [Fact]
    public void APointIsAnsweredByItsOwnDepthAndNotByItsZones()
    {
        _rig.Run("west", "s");
        Assert.Equal((CoverageState.Blind, HeatLevel.Unknown), (_rig.Zone().State, _rig.Zone().Heat));
        Assert.InRange(_rig.Zone().Watched, 0.5, 0.65);
        var (west, east) = (_rig.Snapshot.At(West), _rig.Snapshot.At(East));
        Assert.Equal(
            ("hall", CoverageState.Ok, HeatLevel.Normal, "west"),
            (west.Zone, west.State, west.Heat, Assert.Single(west.Positions)));
        Assert.Equal((0, CoverageState.Blind, HeatLevel.Unknown), (east.Depth, east.State, east.Heat));
        Assert.All(_rig.Snapshot.HolesOf("hall"), hole => Assert.True(hole.X > 8));
    }

    [Fact]
    public void OutsideEveryZoneItIsBlind()
    {
        _rig.Run("west", "east", "s");
        var outside = _rig.Snapshot.At(new Point3(-1, 2, 1));
        Assert.Equal((null, CoverageState.Blind, HeatLevel.Unknown), (outside.Zone, outside.State, outside.Heat));
        Assert.Equal(CoverageState.Blind, _rig.Snapshot.Along([West, new Point3(-1, 2, 1)]).State);
    }

    [Fact]
    public void APathGivesItsWorstLegAndWhereThatIs()
    {
        _rig.Run("west", "east", "s");
        var before = _rig.Snapshot;
        _rig.Kill("east");
        var path = _rig.Snapshot.Along([West, Middle, East]);
        Assert.Equal([CoverageState.Ok, CoverageState.Blind], path.Legs.Select(leg => leg.State));
        Assert.Equal((0, HeatLevel.Unknown), (path.Depth, path.Heat));
        Assert.InRange(path.Legs[1].At.X, 9.6, 15);
        Assert.Equal(CoverageState.Ok, before.Along([West, East]).State);
    }

    [Fact]
    public void HeatOnAPathIsThatOfTheZonesItCrosses()
    {
        _rig.Run("west", "east");
        _rig.Series("s", 10, 21, 40, 70);
        Assert.Equal(HeatLevel.Normal, _rig.Snapshot.Along([West, East]).Heat);
        var leg = Assert.Single(_rig.Snapshot.Along([West, new Point3(18, 2, 1)]).Legs);
        Assert.Equal((HeatLevel.Alarm, "store"), (leg.Heat, leg.HeatZone));
    }

    [Fact]
    public void ARoomThatNeedsNothingIsBlindWithoutMakingTheSiteSo()
    {
        var plan = Plans.Wing();
        var rig = new Rig(plan with { Rooms = [plan.Rooms[0], plan.Rooms[1] with { K = 0 }] });
        rig.Run("west", "east");
        Assert.Equal(
            (CoverageState.Blind, CoverageState.Ok, HeatLevel.Normal),
            (rig.Zone("store").State, rig.Snapshot.State, rig.Snapshot.Heat));
    }

    [Fact]
    public void AZoneIsVacantOnlyWhileEveryPresenceSensorFreshlySaysSo()
    {
        _rig.Do(new FitPresence("hall", "radar"));
        _rig.Send(new Reading("west") { Temperature = 21, Occupied = false });
        Assert.Null(_rig.Zone().Occupied);
        _rig.Send(new Reading("radar") { Occupied = false });
        Assert.Equal((false, null), (_rig.Zone().Occupied, _rig.Zone("store").Occupied));
        _rig.Kill("radar");
        Assert.Null(_rig.Zone().Occupied);
        _rig.Send(new Reading("radar") { Occupied = true });
        Assert.True(_rig.Zone().Occupied);
        _rig.Wait(36);
        Assert.Null(_rig.Zone().Occupied);
        Assert.NotNull(_rig.Snapshot.Nodes.Single(node => node.Id == "radar").OccupiedSince);
    }

    [Fact]
    public void AReadingThatChangesNothingRaisesNoEventAndKeepsTheRevision()
    {
        _rig.Run("west", "east", "s");
        var (revision, events) = (_rig.Snapshot.Revision, _rig.Events.Count);
        _rig.Wait(300);
        Assert.Equal((revision, events), (_rig.Snapshot.Revision, _rig.Events.Count));
    }
}
