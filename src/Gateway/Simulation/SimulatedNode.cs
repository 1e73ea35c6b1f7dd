using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using FieldKit.Gateway.Mqtt;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace FieldKit.Gateway.Simulation;

/// <summary>A node that follows the duty protocol over a real MQTT connection, as firmware would.</summary>
/// <param name="id">Its id in topics.</param>
/// <param name="link">How it connects.</param>
/// <param name="measure">Gives the values of one reading.</param>
/// <param name="clock">Times its reports and its sleep.</param>
internal sealed class SimulatedNode(string id, SimulatedLink link, Func<JsonObject> measure, TimeProvider clock)
{
    /// <summary>A node that hears no duty in this time senses.</summary>
    private static readonly TimeSpan WaitForDuty = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);
    private static readonly Order Unheard = new(Sense: true, TimeSpan.FromSeconds(10));

    // Another run's readings must not pass for repeats of this one's.
    private readonly long _boot = Random.Shared.Next(1, int.MaxValue);
    private long _seq;

    /// <summary>Runs until its power is cut, which closes the socket without a word, so that its will fires.</summary>
    public async Task RunAsync(CancellationToken power)
    {
        while (!power.IsCancellationRequested)
        {
            var pause = RetryAfter;
            try
            {
                pause = await StayAwakeAsync(power);
            }
            catch (Exception failure) when (failure is MqttCommunicationException or OperationCanceledException)
            {
                // The gateway is away; try again.
            }

            await Task.Delay(pause, clock, power).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static Order OrderOf(MqttApplicationMessage message)
    {
        var duty = JsonElement.Parse(message.ConvertPayloadToString());
        var sense = duty.GetProperty("sense").GetBoolean();
        return new Order(sense, TimeSpan.FromSeconds(duty.GetProperty(sense ? "report_s" : "sleep_s").GetDouble()));
    }

    /// <summary>Connects and senses until it is told to sleep; returns for how long.</summary>
    private async Task<TimeSpan> StayAwakeAsync(CancellationToken power)
    {
        var orders = Channel.CreateUnbounded<Order>();
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
            orders.Writer.WriteAsync(OrderOf(received.ApplicationMessage)).AsTask();
        var status = link.Topics.Node(id, NodeTopic.Status);
        await link.ConnectAsync(client, id, status, power);
        await client.SubscribeAsync(link.Topics.Node(id, NodeTopic.Duty), cancellationToken: power);
        await client.PublishStringAsync(status, "online", cancellationToken: power);

        var order = await NextAsync(orders.Reader, WaitForDuty, power) ?? Unheard;
        while (order.Sense)
        {
            var sentAt = clock.GetTimestamp();
            var reading = measure();
            (reading["boot"], reading["seq"]) = (_boot, ++_seq);
            await client.PublishStringAsync(
                link.Topics.Node(
                    id,
                    NodeTopic.Reading), reading.ToJsonString(), MqttQualityOfServiceLevel.AtLeastOnce, cancellationToken: power);
            order = await NextAsync(orders.Reader, order.Time - clock.GetElapsedTime(sentAt), power) ?? order;
        }

        await client.PublishStringAsync(status, "asleep", cancellationToken: power);
        await client.DisconnectAsync(cancellationToken: power);
        return order.Time;
    }

    private async Task<Order?> NextAsync(ChannelReader<Order> orders, TimeSpan longest, CancellationToken power)
    {
        using var timeout = new CancellationTokenSource(longest > TimeSpan.Zero ? longest : TimeSpan.Zero, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(power, timeout.Token);
        await ((Task)orders.WaitToReadAsync(either.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        power.ThrowIfCancellationRequested();
        return orders.TryRead(out var order) ? order : null;
    }

    private sealed record Order(bool Sense, TimeSpan Time);
}
