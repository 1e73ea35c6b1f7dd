using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Tests.Monitoring;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Tests.Healing;

public class HealerTests
{
    private static readonly Repair Added = new(
        new AddedPosition("hall-09", new Point3(3, 3, 3), "hall", "heat", Role.Sensor),
        40,
        ["hall"]);

    private static Rig Started(Site plan)
    {
        var rig = new Rig(plan)
        {
            Planner = request => new PlannerAnswer(request.Id) { Repairs = request.ZonesToRepair.Count > 0 ? [Added] : [] },
        };
        rig.Run([.. plan.Positions.Select(position => position.Id)]);
        rig.Wait(15);
        return rig;
    }

    [Fact]
    public void LosingASpareOpensAnOrderThatClosesAfterThreeReports()
    {
        var rig = Started(Plans.Hall(2) with { Spare = 1 });
        rig.Kill("a");
        rig.Wait(1.5);
        var order = Assert.Single(rig.Snapshot.WorkOrders);
        Assert.Equal(("hall", "a", "hall-09", 40), (order.Zones[0], Assert.Single(order.Replace), order.Add[0].Id, order.Cost));
        Assert.Equal(["hall"], order.Restores["a"]);

        rig.Restart();
        rig.Wait(200);
        rig.Run("a");
        rig.Wait(25);
        Assert.Equal(WorkOrderState.Open, Assert.Single(rig.Snapshot.WorkOrders).State);
        rig.Wait(8);
        Assert.Equal(
            ["open", "done"],
            rig.Events.Where(change => change.Type == EventType.WorkOrder).Select(change => change.State));
    }

    [Fact]
    public void NoOrderIsOpenedForASurplusNodeAnUnfittedPositionOrOneBadReading()
    {
        var (surplus, unfitted) = (Started(Plans.Hall(2)), new Rig(Plans.Wing()));
        surplus.Kill("a");
        surplus.Wait(300);
        unfitted.Run("west");
        unfitted.Read("west", -127);
        unfitted.Wait(300);
        Assert.Empty(surplus.Snapshot.WorkOrders.Concat(unfitted.Snapshot.WorkOrders));
    }

    [Fact]
    public void ANodeThatDiedWhileTheGatewayWasOffIsAFailure()
    {
        var rig = Started(Plans.Hall(1));
        rig.Kill("a", will: false);
        rig.Restart();
        rig.Wait(90);
        Assert.Empty(rig.Snapshot.WorkOrders);
        rig.Wait(10);
        Assert.Equal(["a"], Assert.Single(rig.Snapshot.WorkOrders).Replace);
    }

    [Fact]
    public void AnAcceptedOrderStaysOpenUntilItsPositionsReport()
    {
        var rig = Started(Plans.Hall(1));
        rig.Kill("a");
        rig.Wait(2);
        Assert.Equal(Outcome.Done, rig.Do(new AcceptWorkOrder("1")).Outcome);
        Assert.Equal(Outcome.Conflict, rig.Do(new AcceptWorkOrder("1")).Outcome);
        rig.Restart();
        rig.Wait(500);
        var order = Assert.Single(rig.Snapshot.WorkOrders);
        Assert.Equal(
            (WorkOrderState.Open, "hall-09", 0, 0),
            (order.State, Assert.Single(order.Fit), order.Replace.Count, order.Add.Count));
        Assert.Equal([true, false], rig.Snapshot.Plan.Positions.Select(position => position.Failed));
        rig.Run("hall-09");
        rig.Wait(35);
        Assert.Equal((WorkOrderState.Done, CoverageState.Ok), (rig.Snapshot.WorkOrders[0].State, rig.Snapshot.State));
    }

    [Fact]
    public void APositionThatIsGivenUpIsNoLongerToBeReplaced()
    {
        var rig = Started(Plans.Hall(1));
        rig.Kill("a");
        rig.Wait(2);
        rig.Do(new GiveUpPosition("a"));
        rig.Wait(2);
        Assert.Equal((0, 1), (rig.Snapshot.WorkOrders[0].Replace.Count, rig.Snapshot.WorkOrders[0].Add.Count));
    }

    [Fact]
    public void AnOrderNamesTheRelayWhoseFailureCutItsNodesOff()
    {
        var plan = Plans.Hall(1) with { Radio = new RadioRules(3) { Gateways = [new Point3(6, 2, 3)] } };
        var rig = Started(plan with { Positions = [.. plan.Positions, Plans.At("relay", 3.5) with { Role = Role.Relay }] });
        rig.Kill("relay");
        rig.Kill("a");
        rig.Wait(2);
        Assert.Equal(["a", "relay"], Assert.Single(rig.Snapshot.WorkOrders).Replace);
    }

    [Fact]
    public void AMassFailureSpreadOverAReportIsOneOrderAndOneRequest()
    {
        var rig = new Rig(Plans.Hall(5, k: 5)) { Planner = request => new PlannerAnswer(request.Id) };
        foreach (var node in "abcde".Select(id => id.ToString()))
        {
            rig.Read(node);
            rig.Wait(2);
        }

        rig.Wait(300);
        Assert.Equal((1, 5), (rig.Requests.Count, Assert.Single(rig.Snapshot.WorkOrders).Replace.Count));
    }

    [Fact]
    public void NodesThatShareAClientIdGiveOneFaultAndNoStorm()
    {
        var rig = Started(Plans.Hall(3, k: 2, batteryHours: 9000));
        rig.Kill("a", will: false);
        rig.Kill("b", will: false);
        for (var round = 0; round < 200; round++)
        {
            var (pushed, pusher) = round % 2 == 0 ? ("a", "b") : ("b", "a");
            rig.Send(new NodeDisplaced(pushed, "esp"));
            rig.Send(new NodeOffline(pushed));
            rig.Send(new NodeOnline(pusher, TakesDuties: true));
            rig.Read(pusher);
            rig.Wait(2);
        }

        Assert.Contains("client id 'esp'", Assert.Single(rig.Snapshot.Faults).Message, StringComparison.Ordinal);
        Assert.InRange(rig.Requests.Count, 1, 4);
        Assert.Equal(PositionState.Awake, rig.State("c"));
    }

    [Fact]
    public void AFailureAsksForAScheduleOfTheLivingAndFollowsIt()
    {
        var rig = Started(Plans.Hall(3, batteryHours: 9000));
        rig.Planner = request => new PlannerAnswer(request.Id) { Schedule = Plans.Schedule("c", "b") };
        Assert.Empty(rig.Requests);
        rig.Kill("a");
        rig.Wait(120);
        Assert.Equal([true, false, false], Assert.Single(rig.Requests).Plan.Positions.Select(position => position.Failed));
        Assert.Equal((0, "c"), (rig.Snapshot.Slot, Assert.Single(rig.In(PositionState.Awake))));
    }

    [Fact]
    public void ABatteryRunningLowAsksOnce()
    {
        var rig = Started(Plans.Hall(2, batteryHours: 9000));
        foreach (var percent in new[] { 50, 14, 13, 12 })
        {
            rig.Send(new Reading("a") { Temperature = 21, Battery = percent });
            rig.Wait(5);
        }

        Assert.Equal(14, Assert.Single(rig.Requests).Plan.Positions[0].Battery);
    }

    [Fact]
    public void WhileThePlannerFailsTheSensorsStayAwakeAndTheFaultShows()
    {
        var rig = Started(Plans.Hall(3, batteryHours: 9000) with { Spare = 2 });
        rig.Planner = request => new PlannerAnswer(request.Id) { Fault = "it crashed." };
        rig.Kill("a");
        rig.Wait(3600);
        Assert.Equal(
            (2, Healer.PlannerFault, 1),
            (rig.Zone().Depth, Assert.Single(rig.Snapshot.Faults).Id, rig.Snapshot.WorkOrders.Count));
        Assert.InRange(rig.Requests.Count, 3, 8);
        rig.Planner = request => new PlannerAnswer(request.Id);
        rig.Wait(3600);
        Assert.Equal((1, 0), (rig.Zone().Depth, rig.Snapshot.Faults.Count));
    }

    [Fact]
    public void AnOrderIsShownEvenWhileThePlannerHangs()
    {
        var rig = Started(Plans.Hall(1));
        rig.Planner = null;
        rig.Kill("a");
        rig.Wait(4.5);
        Assert.Single(rig.Snapshot.WorkOrders);
    }

    [Theory]
    [InlineData(1, 300)]
    [InlineData(2, 100)]
    public void TheOutlookLetsSleepersTakeOverInTurn(int k, double hours)
    {
        var rig = Started(Plans.Hall(3, k, batteryHours: 100));
        var belowK = Assert.Single(rig.Snapshot.Outlook.Zones).BelowKAt!.Value;
        Assert.Equal(hours, (belowK - rig.Clock.GetUtcNow()).TotalHours, 0.1);
        Assert.Single(rig.Events, change => change.Type == EventType.Outlook);
        Assert.Null(Started(Plans.Hall(3, k)).Snapshot.Outlook.Zones[0].BelowKAt);
    }
}
