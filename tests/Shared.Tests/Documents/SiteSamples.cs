using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;

namespace FieldKit.Shared.Tests.Documents;

internal static class SiteSamples
{
    public const string Sensors = "sensors: [{id: heat, range: 5}]\n";

    /// <summary>Two lines, to which a test adds a third.</summary>
    public const string Hall = Sensors + "rooms: [{id: hall, box: [0, 0, 10, 4], z: [0, 3]}]\n";

    /// <summary>Every key that a written document can have, none at its default.</summary>
    public const string Everything = """
        fieldkit: 1
        name: north-wing
        units: m
        origin: {lon_lat: [2.35, 48.85], drawing: [1000, -2000], drawing_unit: 0.001}
        coverage: {k: 2, spare: 1}
        sensors:
          - {id: heat, range: 5.3, shape: cylinder, through_walls: true, cost: 40, battery_hours: 9000}
          - {id: "7", range: 2}
        mounting: {surfaces: [ceiling, walls], step: 0.5, min_height: 2, clearance: 0.1, separation: 0.7}
        rooms:
          - {id: hall, box: [0, 0, 30, 3], z: [0, 3], name: "Main: \"hall\" #1", level: 0, k: 3, critical: true}
          - id: 会议室
            outline: [[0, 3], [10, 3], [10, 9], [5, 12], [0, 9]]
            holes: [[[4, 5], [6, 5], [6, 7], [4, 7]]]
            z: [0, 3]
        openings: [{box: [7, 2.9, 9, 3.1], z: [0, 2.1]}]
        obstacles: [{box: [12, 1, 12.6, 1.6], z: [0, 3]}]
        keep_out: [{box: [1, 2.9, 5, 3.1], z: [0, 2.4]}]
        targets:
          - {id: safe, at: [4, 1, 1], k: 1, critical: true}
          - {id: fresco, polygon: [[0, 0, 1], [0, 3, 1], [0, 3, 2], [0, 0, 2]]}
        mounts:
          - {id: bracket, at: [2, 0, 2.5]}
          - {id: rail, polygon: [[0, 1, 3], [30, 1, 3], [30, 1.3, 3], [0, 1.3, 3]]}
        terrain:
          height: 1.5
          line_of_sight: true
          grid: {origin: [100, 200], spacing: [10, 20], heights: [[1, 2, null], [4, 5.25, 6]]}
        radio: {range: 15, wall_loss: 3, gateways: [[1, 1, 2.5]], mesh: false, relay_cost: 25}
        duty: {slot_hours: 12, slots: 10, max_awake_run: 4, max_critical_run: 2, min_covered_slots: 8, min_covered_zones: 1}
        positions:
          - {id: hall-01, at: [5, 1.5, 3], room: hall, sensor: "7", node: "z2m:hall east", battery: 87.5, failed: true, always_on: true, route: ["null"]}
          - {id: "null", at: [0.30000000000000004, 1, 3], role: relay, node: null, route: []}
        schedule: {slots: 10, upper_bound: 12, starts_at: 2026-04-03T14:30:00.25Z, awake: {hall-01: [[0, 4], [5, 9]]}}
        result: {cost: 40, added: [hall-01], proven: true, holes: [], lower_bound: null}
        """;

    public static IReadOnlyList<InputError> ErrorsOf(string text, string source = "site.yaml") =>
        Assert.Throws<InputException>(() => SiteDocument.Parse(text, source)).Errors;
}
