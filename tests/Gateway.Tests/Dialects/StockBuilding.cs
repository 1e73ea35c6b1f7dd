using System.Text;
using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;
using FieldKit.Gateway.Tests.Monitoring;
using Microsoft.Extensions.Logging.Abstractions;

namespace FieldKit.Gateway.Tests.Dialects;

/// <summary>A hall whose positions a, b... have those nodes, from the bytes of a message to the monitor's answer.</summary>
internal sealed class StockBuilding : IMqttHost
{
    private readonly Intake _intake;

    public StockBuilding(params string[] nodes)
        : this(null, nodes)
    {
    }

    public StockBuilding(double? batteryHours, params string[] nodes)
    {
        var plan = Plans.Hall(nodes.Length, batteryHours: batteryHours);
        Rig = new Rig(
            plan with { Positions = [.. plan.Positions.Zip(nodes, (position, node) => position with { Node = node })] });
        var dialects = new DialectSet(new DialectSettings(), new Topics("lab"), Rig.Clock, Sent.Add);
        var counters = new MqttCounters();
        dialects.Fit(nodes);
        _intake = new Intake(dialects, this, counters, new TroubleLog(counters, Rig.Clock, NullLogger.Instance), Rig.Clock);
    }

    public Rig Rig { get; }

    public List<StoredReading> Stored { get; } = [];

    public List<Outgoing> Sent { get; } = [];

    public PositionView First => Rig.Position("a");

    public bool CanStore => true;

    public void Publish(string topic, string payload, bool retained = false)
    {
        var heard = _intake.Read(new Message(topic, Encoding.UTF8.GetBytes(payload)) { History = retained }, acknowledged: false);
        Assert.True(_intake.DeliverAsync(heard).AsTask().IsCompletedSuccessfully);
    }

    /// <summary>Publishes the payloads that far apart.</summary>
    public void Series(string topic, double every, params IEnumerable<string> payloads)
    {
        foreach (var payload in payloads)
        {
            Wait(every);
            Publish(topic, payload);
        }
    }

    public void Wait(double seconds)
    {
        Rig.Wait(seconds);
        SendDuties();
    }

    public ValueTask ReceiveAsync(Delivery delivery)
    {
        Stored.AddRange(delivery.Observations.Select(Rig.Send).OfType<StoredReading>());
        SendDuties();
        return ValueTask.CompletedTask;
    }

    private void SendDuties()
    {
        Rig.Duties.ForEach(_intake.Dialects.Order);
        Rig.Duties.Clear();
    }
}
