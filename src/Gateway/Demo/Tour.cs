using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Monitoring.Commands;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Simulation;

namespace FieldKit.Gateway.Demo;

/// <summary>The demo's story. It only acts on the nodes and waits; all that it reports, it reads from the gateway.</summary>
internal sealed class Tour(
    GatewayParts gateway, SimulatedBuilding building, Narrator narrator, TextWriter output, TimeProvider clock)
{
    private const string Kitchen = "kitchen";

    private static readonly string[] RoomsWithFailures = ["reading-room", "archive"];
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);

    private Snapshot Now => gateway.Live.Snapshot;

    /// <exception cref="TimeoutException">The gateway did not do what it should.</exception>
    public async Task RunAsync(CancellationToken stop)
    {
        await SettleAsync(stop);
        var failed = await FailNodesAsync(stop);
        await ReplaceAsync(failed, stop);
        await BurnAsync(stop);
    }

    private int Count(PositionState state) => Now.Positions.Count(position => position.State == state);

    private async Task SettleAsync(CancellationToken stop)
    {
        await output.WriteLineAsync(
            $"\n3. {building.Running} simulated nodes connect over MQTT. A node may sleep when the others prove k without it.");
        bool IsSettled() =>
            Now.State == CoverageState.Ok && RoomsWithFailures.All(room => Find(room, PositionState.Asleep) is not null);
        await UntilAsync(IsSettled, "spares to fall asleep", stop, isTold: false);
        await Task.Delay(TimeSpan.FromSeconds(2), clock, stop);
        narrator.Skip();
        await output.WriteLineAsync(
            $"   {Now.Zones.Count(zone => zone.State == CoverageState.Ok)} of {Now.Zones.Count} zones are ok, "
            + $"with {Count(PositionState.Awake)} nodes awake and {Count(PositionState.Asleep)} asleep.");
    }

    private async Task<List<string>> FailNodesAsync(CancellationToken stop)
    {
        var failed = RoomsWithFailures.Select(room => Find(room, PositionState.Awake)).OfType<string>().ToList();
        await output.WriteLineAsync($"\n4. {string.Join(" and ", failed)} lose their power.");
        failed.ForEach(position => building.Fail(position));
        await UntilAsync(
            () => failed.All(id => Now.FindPosition(id)?.State == PositionState.Lost), "the failures to show", stop);
        await UntilAsync(() => Now.State == CoverageState.Ok, "spares to wake", stop);
        await UntilAsync(() => failed.All(id => OpenOrders().Any(order => order.Replace.Contains(id))), "a work order", stop);
        return failed;
    }

    private async Task ReplaceAsync(List<string> failed, CancellationToken stop)
    {
        await output.WriteLineAsync("\n5. A technician follows the work order and puts in new batteries.");
        failed.ForEach(position => building.Repair(position));
        await UntilAsync(() => !OpenOrders().Any(), "the work order to close", stop);
    }

    private async Task BurnAsync(CancellationToken stop)
    {
        await output.WriteLineAsync("\n6. A fire starts in the kitchen.");
        building.StartFire(Kitchen);
        await UntilAsync(() => Now.FindZone(Kitchen)?.Heat == HeatLevel.Alarm, "the alarm", stop);

        await output.WriteLineAsync("\n7. The fire is put out, and the alarm is acknowledged.");
        building.PutOut(Kitchen);
        await UntilAsync(() => Now.Alarms.All(alarm => alarm.Cooled), "the kitchen to cool", stop);
        await gateway.Inbox.ExecuteAsync(new AcknowledgeAlarm());
        await UntilAsync(() => Now.Alarms.Count == 0, "the alarm to end", stop);
    }

    private string? Find(string room, PositionState state) =>
        Now.Positions.FirstOrDefault(position => position.Room == room && position.State == state)?.Id;

    private IEnumerable<WorkOrder> OpenOrders() => Now.WorkOrders.Where(order => order.State == WorkOrderState.Open);

    private async Task UntilAsync(Func<bool> condition, string what, CancellationToken stop, bool isTold = true)
    {
        var started = clock.GetTimestamp();
        for (var isMet = false; !isMet;)
        {
            isMet = condition();
            await Task.Delay(Glance, clock, stop);
            await (isTold ? narrator.CatchUpAsync() : Task.CompletedTask);
            if (!isMet && clock.GetElapsedTime(started) > Patience)
            {
                throw new TimeoutException($"The tour waited in vain for {what}.");
            }
        }
    }
}
