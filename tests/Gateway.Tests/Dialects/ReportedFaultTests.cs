using System.Globalization;
using System.Text.Json;
using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Tests.Dialects;

/// <summary>What users of stock firmware report going wrong, each from the message to the position's state.</summary>
public class ReportedFaultTests
{
    private const string Hall = "zigbee2mqtt/f2/hall";
    private const string Porch = "tele/porch/SENSOR";

    private readonly StockBuilding _zigbee = new("z2m:f2/hall");
    private readonly StockBuilding _tasmota = new("tasmota:porch");

    [Theory]
    [InlineData("85.0 21.2", false)]
    [InlineData("60 74 85.0", true)]
    [InlineData("19.2 -100 19.3", false)]
    [InlineData("21 6549.5 21.1", false)]
    public void PowerOnValuesDropoutsAndOverflowsAreNoFireButARiseIs(string values, bool fire)
    {
        _tasmota.Series(Porch, 10, values.Split(' ').Select(Probe));

        Assert.Equal(fire ? HeatLevel.Alarm : HeatLevel.Normal, _tasmota.Rig.Zone().Heat);
        Assert.Equal(
            fire,
            _tasmota.Rig.Events.Any(entry => entry.Heat is HeatLevel.Warning or HeatLevel.Alarm));
    }

    [Theory]
    [InlineData("-127")]
    [InlineData("6549.5")]
    [InlineData("null")]
    [InlineData("nan")]
    public void AFailedProbeIsReachableButDoesNotCover(string value)
    {
        _tasmota.Series(Porch, 10, Probe("21"), Probe(value));

        Assert.Equal((PositionState.Faulty, 0), (_tasmota.First.State, _tasmota.Rig.Zone().Depth));
        Assert.Equal(ReadingMarks.Implausible, _tasmota.Stored[^1].Marks);
        Assert.DoesNotContain("NaN", JsonSerializer.Serialize(_tasmota.Rig.Snapshot.Nodes), StringComparison.Ordinal);
    }

    [Fact]
    public void RetainedMessagesLeaveANodeUnseenUntilALiveReading()
    {
        _tasmota.Publish("tele/porch/LWT", "Online", retained: true);
        _tasmota.Publish(Porch, Probe("21"), retained: true);
        Assert.Equal(PositionState.Unseen, _tasmota.First.State);

        _tasmota.Publish(Porch, Probe("21"));
        Assert.Equal(PositionState.Awake, _tasmota.First.State);
    }

    [Fact]
    public void ABridgesResentCacheRefreshesNothing()
    {
        _zigbee.Publish(Hall, """{"temperature":21.4}""");
        _zigbee.Wait(290);
        _zigbee.Publish("zigbee2mqtt/bridge/state", """{"state":"online"}""");
        _zigbee.Publish(Hall, """{"temperature":21.4}""");
        _zigbee.Wait(20);

        Assert.Equal(PositionState.Stale, _zigbee.First.State);
    }

    [Fact]
    public void ASleeperThatGoesOfflineIsAsleepUntilItsWakeTimeAndAGrace()
    {
        _tasmota.Publish(Porch, Probe("21"));
        _tasmota.Publish("tele/porch/DEEPSLEEP", """{"DeepSleep":{"DeepSleep":1000,"Wakeup":1600}}""");
        _tasmota.Publish("tele/porch/LWT", "Offline");
        _tasmota.Wait(610);
        Assert.Equal(PositionState.Asleep, _tasmota.First.State);

        _tasmota.Wait(120);
        Assert.Equal(PositionState.Lost, _tasmota.First.State);
    }

    [Fact]
    public void AReadingFrom1970IsStampedOnReceipt()
    {
        var received = _tasmota.Rig.Clock.GetUtcNow();
        _tasmota.Publish(Porch, """{"Time":"1970-01-01T00:00:09","DS18B20":{"Temperature":21}}""");

        Assert.Equal(PositionState.Awake, _tasmota.First.State);
        Assert.Equal(received, _tasmota.Stored[0].Time, TimeSpan.FromSeconds(1));
    }

    [Fact]
    public void TwoNodesWithOneClientIdAreOneFaultThatNamesIt()
    {
        var building = new StockBuilding("a", "b");
        for (var flap = 0; flap < 60; flap++)
        {
            var (coming, going) = flap % 2 == 0 ? ("a", "b") : ("b", "a");
            building.Rig.Send(new NodeDisplaced(going, "esp-default"));
            building.Publish($"fieldkit/lab/node/{coming}/status", "online");
            building.Publish($"fieldkit/lab/node/{coming}/reading", """{"temperature":21}""");
            building.Wait(2);
        }

        Assert.Contains("esp-default", Assert.Single(building.Rig.Snapshot.Faults).Message, StringComparison.Ordinal);
        Assert.InRange(building.Rig.Requests.Count, 0, 1);
    }

    [Fact]
    public void WhenProbeNumbersShiftTheHotNeighbourIsNotTakenForTheRoom()
    {
        _tasmota.Publish(Porch, """{"DS18B20-1":{"Id":"A","Temperature":20},"DS18B20-2":{"Id":"B","Temperature":65}}""");
        _tasmota.Series(Porch, 10, """{"DS18B20":{"Id":"B","Temperature":65}}""");

        Assert.Equal((PositionState.Faulty, HeatLevel.Unknown), (_tasmota.First.State, _tasmota.Rig.Zone().Heat));
    }

    [Fact]
    public void ABare72IsWarnedOfAtFittingAndItsUnitSettlesIt()
    {
        var building = new StockBuilding("none");
        building.Publish("shellies/ht/sensor/temperature", "72");
        var warnings = building.Rig.Do(new FitNode("a", "shelly:ht")).Warnings;
        Assert.Contains(warnings, warning => warning.Contains("°F", StringComparison.Ordinal));

        building.Rig.Do(new FitNode("a", "shelly:ht", TemperatureUnit.Fahrenheit));
        building.Series("shellies/ht/sensor/temperature", 10, "72");
        building.Series("shellies/ht/online", 10, "false");

        Assert.Equal((22.22, PositionState.Asleep), (building.Stored[^1].Temperature, building.First.State));
    }

    [Fact]
    public void AvailabilityReachesADeviceWithASlashInItsName()
    {
        _zigbee.Publish(Hall, """{"temperature":21.4}""");
        _zigbee.Publish(Hall + "/availability", "offline");

        Assert.Equal(PositionState.Lost, _zigbee.First.State);
    }

    [Fact]
    public void StuckOccupancyShowsItsAgeAndSilenceIsNotVacancy()
    {
        var since = _zigbee.Rig.Clock.GetUtcNow();
        _zigbee.Series(Hall, 0, """{"temperature":21,"occupancy":true}""");
        _zigbee.Series(Hall, 100, Enumerable.Repeat("""{"temperature":21,"occupancy":true}""", 10));
        Assert.Equal(since, _zigbee.First.OccupiedSince!.Value, TimeSpan.FromSeconds(1));

        _zigbee.Wait(400);
        Assert.Null(_zigbee.Rig.Zone().Occupied);
    }

    [Fact]
    public void OfARadarsRepeatsOnlyTheChangesAreKept()
    {
        _zigbee.Series(
            Hall,
            1,
            Enumerable.Range(0, 50)
                .Select(second => second / 10 % 2 == 0 ? """{"presence":true}""" : """{"presence":false}"""));

        Assert.Equal([true, false, true, false, true], _zigbee.Stored.Select(reading => reading.Occupied));
    }

    [Fact]
    public void OneExactValueForHoursIsWarnedOf()
    {
        _tasmota.Series(Porch, 200, Enumerable.Repeat(Probe("21.5"), 18 * 13));

        Assert.Contains(_tasmota.First.Warnings, warning => warning.Contains("frozen", StringComparison.Ordinal));
    }

    [Fact]
    public void ADecimalPointIsOneWhateverTheLocale()
    {
        var (usual, german) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = german;
        try
        {
            Assert.Equal(21.5, new Ear().Reading("shellies/ht/sensor/temperature", "21.5").Temperature);
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void ASpareTasmotaIsPutToSleepAndWokenWhenTheOtherFails()
    {
        var building = new StockBuilding(batteryHours: 1000, "tasmota:x", "tasmota:y");
        foreach (var topic in new[] { "x", "y" })
        {
            building.Publish($"tele/{topic}/LWT", "Online");
            Assert.True(building.Rig.Snapshot.Positions.Single(position => position.Node == $"tasmota:{topic}").DutyPending);
            building.Publish($"stat/{topic}/RESULT", """{"DeepSleepTime":0}""");
            building.Publish($"stat/{topic}/RESULT", """{"TelePeriod":10}""");
            building.Publish($"tele/{topic}/SENSOR", Probe("21"));
        }

        building.Wait(2);
        var sleeper = Assert.Single(building.Sent, command => command.Payload == "60").Topic.Split('/')[1];
        building.Publish($"stat/{sleeper}/RESULT", """{"DeepSleepTime":60}""");
        building.Publish($"tele/{sleeper}/LWT", "Offline");
        Assert.Single(building.Rig.In(PositionState.Asleep));
        building.Sent.Clear();
        building.Publish($"tele/{(sleeper == "x" ? "y" : "x")}/LWT", "Offline");

        Assert.Contains(new($"cmnd/{sleeper}/DeepSleepTime", "0", Retain: true), building.Sent);
    }

    private static string Probe(string value) => $$$"""{"DS18B20":{"Id":"A","Temperature":{{{value}}}}}""";
}
