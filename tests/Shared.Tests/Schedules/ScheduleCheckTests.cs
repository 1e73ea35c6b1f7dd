using FieldKit.Shared.Coverage;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Schedules;

namespace FieldKit.Shared.Tests.Schedules;

public class ScheduleCheckTests
{
    private const string Turns = "a: [[0, 2]], b: [[2, 4]], c: [[0, 2]], d: [[2, 4]]";

    [Theory]
    [InlineData("", Turns, null)]
    [InlineData("slots: 5", Turns, "lasts 4 slots, not 5")]
    [InlineData("", "a: [[0, 4]], c: [[0, 2]], d: [[2, 4]]", "a is awake for 4 slots and its battery lasts 3")]
    [InlineData("", "a: [[0, 2]], b: [[2, 4]], c: [[0, 1]], d: [[1, 4]]", "d is awake for 3 slots and its battery lasts 2")]
    [InlineData("", "a: [[0, 2]], b: [[3, 4]], c: [[0, 2]], d: [[2, 4]]", "lab is below k in 1 of 4")]
    [InlineData("", "a: [[0, 2]], half: [[2, 4]], c: [[0, 2]], d: [[2, 4]]", "lab is below k in 2 of 4")]
    [InlineData("", "a: [[0, 2]], dead: [[2, 4]], c: [[0, 2]], d: [[2, 4]]", "lab is below k in 2 of 4")]
    [InlineData("max_awake_run: 2", Turns, null)]
    [
        InlineData(
            "max_awake_run: 2", "a: [[0, 2], [2, 3]], b: [[3, 4]], c: [[0, 2]], d: [[2, 4]]", "a is awake for 3 slots in a row")
    ]
    [InlineData("max_critical_run: 1", Turns, "c is awake for 2 slots in a row")]
    [InlineData("max_critical_run: 1", "a: [[0, 2]], b: [[2, 4]], c: [[0, 1], [2, 3]], d: [[1, 2], [3, 4]]", null)]
    [InlineData("min_covered_slots: 2", "a: [[0, 2]], c: [[0, 2]]", null)]
    [InlineData("min_covered_slots: 2", "a: [[0, 2]], c: [[1, 3]]", "every zone must have k in 2 slots")]
    [InlineData("min_covered_zones: 1", "a: [[0, 2]], b: [[2, 4]]", null)]
    [InlineData("min_covered_zones: 1", "a: [[0, 2]], c: [[2, 4]]", "the same 1 zones must have k in 4 slots")]
    [InlineData("min_covered_zones: 1, min_covered_slots: 3", "a: [[0, 3]], c: [[3, 4]]", null)]
    [
        InlineData(
            "min_covered_zones: 1, min_covered_slots: 3", "a: [[0, 2]], c: [[2, 4]]", "the same 1 zones must have k in 3 slots")
    ]
    public void EachRuleIsChecked(string duty, string awake, string? fault) => Expect(fault, Check(duty, awake));

    [Theory]
    [InlineData("", "stuck cannot sleep")]
    [InlineData(", stuck: [[1, 4]]", "stuck cannot sleep")]
    [InlineData(", stuck: [[0, 3]]", null)]
    public void ANodeThatCannotSleepIsOnUntilItIsEmptyAndHasNoRunLimit(string listed, string? fault) =>
        Expect(fault, Check("max_awake_run: 2", Turns + listed, "  - {id: stuck, at: [2, 2.5, 3], always_on: true}"));

    [Theory]
    [InlineData(30, null)]
    [InlineData(19, "in slot 2, d has no radio path")]
    public void EachSlotMustBeConnected(int range, string? fault) =>
        Expect(fault, Check("", Turns, $"radio: {{range: {range}, gateways: [[2, 2, 3]], mesh: false}}"));

    private static void Expect(string? fault, ScheduleVerdict verdict)
    {
        if (fault is null)
        {
            Assert.Empty(verdict.Faults);
        }
        else
        {
            Assert.Contains(verdict.Faults, found => found.Contains(fault, StringComparison.Ordinal));
        }
    }

    private static ScheduleVerdict Check(string duty, string awake, string more = "")
    {
        var site = SiteDocument.Parse(
            $$$"""
            sensors: [{id: heat, range: 4, shape: cylinder, battery_hours: 72}]
            rooms: [{id: lab, box: [0, 0, 4, 4], z: [0, 3]}, {id: vault, box: [20, 0, 22, 4], z: [0, 3], critical: true}]
            duty: {{{{duty}}}}
            schedule: {slots: 4, awake: {{{{awake}}}}}
            positions:
              - {id: a, at: [2, 2, 3]}
              - {id: b, at: [2.5, 2, 3]}
              - {id: half, at: [0.5, 0.5, 3]}
              - {id: dead, at: [1.5, 2, 3], failed: true}
              - {id: c, at: [20.5, 2, 3]}
              - {id: d, at: [21.5, 2, 3], battery: 70}
            {{{more}}}
            """,
            "plan.yaml");
        return ScheduleCheck.Of(new Scene(site), site.Schedule!);
    }
}
