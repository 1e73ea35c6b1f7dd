using FieldKit.Shared.Geometry;
using FieldKit.Shared.Radio;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Shared.Tests.Radio;

public class RadioReportTests
{
    private const double Range = 10;

    [Fact]
    public void AChainHasRoutesAndWeakLinks()
    {
        var site = Line(mesh: true, gateways: [0], 10, 20, 30, 45);
        var report = RadioReport.Of(site);

        Assert.Equal(["p3"], report.CutOff.ToArray());
        Assert.Equal(["p0: p1 p2", "p1: p2"], report.WeakLinks.Select(link => $"{link.Id}: {string.Join(' ', link.CutsOff)}"));
        Assert.Equal(
            ["", "p0", "p1 p0", null],
            RadioReport.WithRoutes(site).Positions.Select(p => p.Route is { } route ? string.Join(' ', route) : null));
    }

    [Fact]
    public void AnyGatewayWillDo() => Assert.True(RadioReport.Of(Line(mesh: false, gateways: [0, 100], 5, 95)).Connected);

    [Fact]
    public void WithoutMeshSensorsDoNotForward() =>
        Assert.Equal(["p1"], RadioReport.Of(Line(mesh: false, gateways: [0], 10, 20)).CutOff.ToArray());

    [Fact]
    public void WithoutGatewaysTheSmallerGroupIsCutOff() =>
        Assert.Equal(["p0"], RadioReport.Of(Line(mesh: true, gateways: [], 0, 50, 60)).CutOff.ToArray());

    [Fact]
    public void TenThousandDevicesInARingHaveNoWeakLink()
    {
        const int Count = 10_000;
        var radius = Count * 9 / Math.Tau;
        var ring = Enumerable.Range(0, Count)
            .Select(
                i =>
                    new Position(
                        $"p{i}", new Point3(Math.Cos(Math.Tau * i / Count), Math.Sin(Math.Tau * i / Count), 0) * radius));
        var report = RadioReport.Of(Line(mesh: true, gateways: [radius]) with { Positions = [.. ring] });

        Assert.True(report.Connected);
        Assert.Empty(report.WeakLinks);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(true, 2)]
    [InlineData(false, 0)]
    [InlineData(false, 2)]
    public void WeakLinksAreThoseWhoseFailureBreaksTheNetwork(bool mesh, int gateways)
    {
        var random = new Random(5);
        var weakSeen = 0;
        for (var trial = 0; trial < 400; trial++)
        {
            var positions = Enumerable.Range(0, random.Next(1, 12))
                .Select(
                    i =>
                        new Position($"p{i}", Somewhere())
                        {
                            Role = random.Next(3) == 0 ? Role.Sensor : Role.Relay,
                            Failed = random.Next(10) == 0,
                        });
            var site = Line(mesh, []) with { Positions = [.. positions] };
            site =
                site with { Radio = site.Radio! with { Gateways = [.. Enumerable.Range(0, gateways).Select(_ => Somewhere())] } };
            var working = site.Positions.Where(position => !position.Failed).ToList();
            var report = RadioReport.Of(site);

            Assert.Equal(RadioWalk.IsConnected(site.Radio, working), report.Connected);
            if (report.Connected)
            {
                var weak =
                    working.Where(position => !RadioWalk.IsConnected(site.Radio, working.FindAll(other => other != position)));
                Assert.Equal(weak.Select(position => position.Id).Order(), report.WeakLinks.Select(link => link.Id).Order());
                weakSeen += report.WeakLinks.Length;
            }
        }

        Assert.True(weakSeen > 20);

        Point3 Somewhere() => new(22 * random.NextDouble(), 22 * random.NextDouble(), 0);
    }

    private static Site Line(bool mesh, double[] gateways, params double[] devices) => new()
    {
        Sensors = [new SensorType("heat", 5)],
        Radio = new RadioRules(Range) { Mesh = mesh, Gateways = [.. gateways.Select(x => new Point3(x, 0, 0))] },
        Positions = [.. devices.Select((x, i) => new Position($"p{i}", new Point3(x, 0, 0)))],
    };
}
