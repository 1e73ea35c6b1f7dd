using System.Text;
using FieldKit.Shared.Documents;
using FieldKit.Testing;
using static FieldKit.Shared.Tests.Documents.SiteSamples;

namespace FieldKit.Shared.Tests.Documents;

public class SiteErrorTests
{
    [Fact]
    public void AFaultySiteGetsAllItsErrorsAtOnceInOrder()
    {
        var errors = ErrorsOf("""
            sensors:
              - {id: heat, range: .nan}
            rooms:
              - {id: a, outline: [[0, 0], [4, 4], [4, 0], [0, 4]], z: [0, 3]}
              - {id: a, box: [5, 0, 9, 4], z: [0, 3]}
              - {id: c, box: [9, 0, 12, 4], z: [3, 0]}
            obstacle: []
            positions:
              - {id: p, at: [50, 1, 3]}
              - {id: q, at: [1, 0.5, 3]}
            """);

        Assert.All(errors, error => Assert.Equal("site.yaml", error.Source));
        Assert.Equal([2, 4, 5, 6, 7, 9], errors.Select(error => error.Line));
        Assert.All(
            errors.Zip(["finite number", "crosses or touches itself at (2, 2)", "already used on line 4", "below its floor",
                "'obstacles'", "outside every room"]),
            pair => Assert.Contains(pair.Second, pair.First.Cause));
    }

    [Theory]
    [InlineData("mounting: {min_hieght: 2}", "did you mean 'min_height'")]
    [InlineData("positions: [{id: p, at: [1, 1, 3], sensor: he\u0301at}]", "an accent apart from its letter")]
    [InlineData("mounting: {surfaces: [wall]}", "did you mean 'walls'")]
    [InlineData("mounting: {step: 1,5}", "write decimals with a point")]
    [InlineData("mounting: {step: '1,250'}", "could be 1.25 or 1250")]
    [InlineData("mounting: {step: 50 cm}", "leave out the unit")]
    [InlineData("mounting: {step: 1, step: 2}", "given twice")]
    [InlineData("mounting: ceiling", "must be keys with values")]
    [InlineData("coverage: {k: 1.5}", "whole number")]
    [InlineData("coverage: {k: -1}", "at least 0")]
    [InlineData("units: yards", "one of m, cm, mm, ft, in")]
    [InlineData("fieldkit: 2", "upgrade FieldKit")]
    [InlineData("radio: {mesh: true}", "'range' is missing")]
    [InlineData("radio: {range: 5, mesh: perhaps}", "true or false")]
    [InlineData("openings: [{box: [1, 4, 2, 4], z: [0, 2]}]", "no area")]
    [InlineData("openings: [{box: [1, 3, 2, 5]}]", "has no 'z'")]
    [InlineData("obstacles: [{outline: [[0, 0], [1, 1], [2, 2]], z: [0, 2]}]", "no area")]
    [InlineData("obstacles: [{outline: [[0, 0], [1, 1], [2, 2], [2, 0], [1, 1], [0, 2]], z: [0, 2]}]", "touches itself")]
    [InlineData("obstacles: [{box: [0, 0, 4, 4], holes: [[[5, 5], [6, 5], [6, 6]]], z: [0, 2]}]", "does not enclose")]
    [InlineData("obstacles: [{box: [0, 0, 4, 4], holes: [[[3, 1], [6, 1], [6, 2]]], z: [0, 2]}]", "hole that crosses")]
    [InlineData("obstacles: [{box: [0, 0, 4, 4], holes: [[[1, 1], [2, 1], [2, 2]], [[1, 1], [2, 1], [2, 2]]], z: [0, 2]}]",
        "overlaps another")]
    [InlineData("targets: [{id: hall, at: [1, 1, 1]}]", "already used on line 2")]
    [InlineData("targets: [{id: t, at: [1, 1]}]", "3 numbers")]
    [InlineData("targets: [{id: t, polygon: [[0, 0, 0], [2, 0, 0], [2, 2, 1], [0, 2, 0]]}]", "is bent")]
    [InlineData(
        "mounts: [{id: m, polygon: [[0, 0, 3], [4, 0, 3], [4, 4, 3], [2, 1, 3], [0, 4, 3]]}]", "not convex at its corner 4")]
    [InlineData("mounts: [{id: m, polygon: [[0, 0, 3], [4, 4, 3], [4, 0, 3], [0, 4, 3]]}]", "crosses itself")]
    [InlineData("mounts: [{id: m, polygon: [[0, 0, 3], [1, 0, 3], [2, 0, 3]]}]", "one line")]
    [InlineData("terrain: {file: hill.asc}", "complete in itself")]
    [InlineData("terrain: {grid: {origin: [0, 0], spacing: [1, 1], heights: [[1, 2], [3]]}}", "this row has 1 heights")]
    [InlineData("terrain: {grid: {origin: [0, 0], spacing: [1, 1], heights: [[1, 2], [3, null]]}}", "no ground")]
    [InlineData("positions: installed.csv", "complete in itself")]
    [InlineData("positions: [{id: p, at: [1, 1, 3.003]}]", "outside every room, 0.003 m from 'hall'")]
    [InlineData("positions: [{id: p, at: [11, 1, 3], room: hall}]", "1 m outside its room")]
    [InlineData("positions: [{id: p, at: [1, 1, 3], room: hal}]", "did you mean 'hall'")]
    [InlineData("positions: [{id: p, at: [1, 1, 3], sensor: haet}]", "did you mean 'heat'")]
    [InlineData("positions: [{id: p, at: [1, 1, 3], battery: 101}]", "at most 100")]
    [InlineData("positions: [{id: p, at: [1, 1, 3], node: n}, {id: q, at: [2, 1, 3], node: n}]", "already fitted at 'p'")]
    [InlineData("schedule: {slots: 5, awake: {p: [[0, 1]]}}", "no position")]
    [InlineData("name: [a", "not valid YAML")]
    public void AFaultIsNamedWithItsLine(string third, string cause)
    {
        var error = Assert.Single(ErrorsOf(Hall + third));

        Assert.Contains(cause, error.Cause);
        Assert.Equal(3, error.Line);
    }

    [Theory]
    [InlineData("", "it is empty")]
    [InlineData("[1, 2]", "not a site document")]
    [InlineData(Sensors, "nothing to cover")]
    [InlineData("targets: [{id: t, at: [0, 0, 0]}]", "'sensors' must list")]
    [InlineData(Sensors + "rooms: [{id: a, box: [0, 0, 30000, 3000], z: [0, 2700]}]", "units: mm")]
    [InlineData(Sensors + "rooms: [{id: a, box: [0, 0, 3000, 300], z: [0, 270]}]", "units: cm")]
    [InlineData(Sensors + "rooms: [{id: a, box: [0, 0, 6000, 4000], z: [0, 3]}]", "evidently in millimetres")]
    [InlineData("units: mm\n" + Sensors + "rooms: [{id: a, box: [0, 0, 30000, 3000], z: [0, 2700]}]", "applies to ranges too")]
    [InlineData("sensors: [{id: s, range: 0.01}]\nrooms: [{id: a, box: [0, 0, 60, 40], z: [0, 3]}]", "the limit is 100,000")]
    [InlineData("sensors: [{id: s, range: 0.01}]\ntargets: [{id: t, polygon: [[0, 0, 0], [9000, 0, 0], [9000, 0.001, 0]]}]",
        "the limit is 100,000")]
    [InlineData(Sensors + "rooms: [{id: a, box: [0, 0, 60, 40], z: [0, 3]}]\nradio: {range: 0.015}", "radio range of 0.015 m")]
    [InlineData(Sensors + "rooms: [{id: a, box: [0, 0, 4, 4], z: [0, 3]}, {id: b, box: [4, 0, 8, 4], z: [0, 3]}]\npositions: "
        + "[{id: p, at: [4, 1, 2]}]", "say which")]
    public void ASiteThatMakesNoSenseIsRefused(string text, string cause) =>
        Assert.Contains(cause, Assert.Single(ErrorsOf(text)).Cause);

    [Theory]
    [InlineData("\"range\": NaN", "finite number")]
    [InlineData("\"range\": 1e999", "finite number")]
    [InlineData("\"range\": 5, \"battery\": 9", "did you mean 'battery_hours'")]
    [InlineData("\"range\": 5 \"cost\": 9", "not valid JSON")]
    public void JsonErrorsHaveLinesToo(string members, string cause)
    {
        var error = Assert.Single(ErrorsOf(
            "{\"targets\": [{\"id\": 1, \"at\": [0, 0, 0]}],\r\n\r\n\"sensors\": [{\"id\": 1, " + members + "}]}", "site.json"));

        Assert.Contains(cause, error.Cause);
        Assert.Equal(3, error.Line);
    }

    [Fact]
    public void DocumentsPastALimitAreRefusedBeforeTheyAreReadWhole()
    {
        static string Repeated(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
        var aliases = "a0: &a0 [1]\n"
            + string.Concat(Enumerable.Range(1, 20).Select(i => $"a{i}: &a{i} [{Repeated($"*a{i - 1}, ", 9)}]\n"));

        Assert.Contains("aliases stand for more", ErrorsOf(aliases)[0].Cause);
        Assert.Contains("no anchor", ErrorsOf("a: &a [*a]")[0].Cause);
        Assert.Contains("nested deeper", ErrorsOf(Repeated("[", 100_000))[0].Cause);
        Assert.Contains("nested deeper", ErrorsOf("a: " + Repeated("[", 100_000))[0].Cause);
        Assert.Contains("nested deeper", ErrorsOf("a: " + Repeated("{a: ", 100_000))[0].Cause);
        Assert.Contains("nested deeper", ErrorsOf(Repeated("- ", 100_000))[0].Cause);
        Assert.Contains("limit of 20,000", ErrorsOf("{\"rooms\": [" + Repeated("{},", 20_001) + " broken")[0].Cause);
        Assert.Contains("limit of 5,000", ErrorsOf("rooms:\n- outline:\n" + Repeated("  - 1\n", 5_001))[0].Cause);
        Assert.Contains("limit of 16 MB", ErrorsOf(new string('#', 17 << 20))[0].Cause);
        Assert.Equal(101, ErrorsOf(Hall + "targets: [" + Repeated("{a: 1},\n ", 1000) + "]").Count);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EveryMutantIsRefusedOrReadsBackAsWritten(bool json)
    {
        var text = json ? SiteDocument.ToJson(SiteDocument.Parse(Everything, "site")) : Everything;

        var (read, refused) = Mutants.Feed(Encoding.UTF8.GetBytes(text), bytes =>
        {
            var written = SiteDocument.ToJson(SiteDocument.Parse(bytes, "site"));
            Assert.Null(
                Record.Exception(() => Assert.Equal(written, SiteDocument.ToJson(SiteDocument.Parse(written, "plan.json")))));
        });

        Assert.True(read > 0 && refused > 0);
    }
}
