using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Tests.Monitoring;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Tests.Duties;

public class ScheduleFollowerTests
{
    private const double Slot = 3600;

    private static Site Scheduled(params string[] slots) =>
        Plans.Hall(3, batteryHours: 100) with { Duty = new DutyRules { SlotHours = 1 }, Schedule = Plans.Schedule(slots) };

    private static Rig Started(Site plan, MonitorSettings? settings = null)
    {
        var rig = new Rig(plan, settings);
        rig.Run("a", "b", "c");
        return rig;
    }

    [Fact]
    public void HandoverMakesBeforeItBreaks()
    {
        var rig = Started(Scheduled("c", "b", "a"));
        var seen = rig.Events.Count;
        Assert.Equal(["c"], rig.In(PositionState.Awake));
        rig.Wait(Slot + 70);
        Assert.Equal(
            ["b is awake.", "c is asleep."],
            rig.Events.Skip(seen).Where(change => change.Type != EventType.Outlook).Select(change => change.Message));
        Assert.Equal(99, rig.Position("c").Battery!.Value, 0.1);
    }

    [Fact]
    public void ItKeepsItsSlotAcrossClockStepsAndRestarts()
    {
        var rig = Started(Scheduled("c", "b", "a", "b"));
        rig.Clock.StepWallClock(TimeSpan.FromDays(9));
        rig.Wait(Slot + 100);
        Assert.Equal(1, rig.Snapshot.Slot);
        rig.Restart(downSeconds: Slot);
        rig.Wait(100);
        Assert.Equal((2, "a"), (rig.Snapshot.Slot, Assert.Single(rig.In(PositionState.Awake))));
        Assert.Equal(99, rig.Position("c").Battery!.Value, 0.1);

        rig.Clock.StepWallClock(TimeSpan.FromDays(-3000));
        rig.Restart();
        Assert.InRange(rig.Snapshot.Slot!.Value, 1, 2);
    }

    [Fact]
    public void LiveKOutranksTheSchedule()
    {
        var rig = Started(Scheduled("c", "c"));
        rig.Kill("c");
        rig.Wait(120);
        Assert.Equal((CoverageState.Ok, 1), (rig.Zone().State, rig.Zone().Depth));
    }

    [Fact]
    public void PastItsEndThePlainRuleApplies()
    {
        var rig = Started(Scheduled("abc"));
        Assert.Equal(3, rig.Zone().Depth);
        rig.Wait(Slot + 5);
        Assert.Equal((null, 1), (rig.Snapshot.Slot, rig.Zone().Depth));
        Assert.Contains(rig.Events, change => change is { Type: EventType.Schedule, State: "ended" });
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 0)]
    public void AGapIsFollowedOnlyWhenAllowed(bool allowGaps, int depth)
    {
        var plan = Scheduled("a", "", "b");
        var rig = Started(
            plan with { Duty = plan.Duty with { Slots = 3, MinCoveredSlots = 2 } },
            new MonitorSettings { AllowGaps = allowGaps });
        rig.Wait(Slot + 200);
        Assert.Equal(depth, rig.Zone().Depth);
        rig.Wait(Slot);
        Assert.Equal(["b"], rig.In(PositionState.Awake));
    }

    [Fact]
    public void AScheduleThatBreaksItsRulesIsNotUsed()
    {
        var rig = Started(Scheduled("a", "", "b"));
        rig.Wait(2);
        Assert.Equal((null, "schedule", 1), (rig.Snapshot.Slot, Assert.Single(rig.Snapshot.Faults).Id, rig.Requests.Count));
    }
}
