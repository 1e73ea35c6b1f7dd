using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Gateway.Mqtt;
using Prometheus;

namespace FieldKit.Gateway.Api;

/// <summary>Prometheus metrics. They are read from the parts at each scrape, so they cost nothing in between.</summary>
internal sealed class GatewayMetrics(GatewayParts parts, EventStream stream)
{
    public async Task WriteAsync(HttpResponse response)
    {
        var registry = Metrics.NewCustomRegistry();
        var metrics = Metrics.WithCustomRegistry(registry);
        AddParts(metrics);
        AddStorage(metrics, parts.Store.Health);

        // A stalled monitor's last good state must not keep a dashboard green.
        if (parts.Live.Snapshot is var now && parts.Live.IsFresh(now))
        {
            AddSite(metrics, now);
        }

        response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        await registry.CollectAndExportAsTextAsync(response.Body, response.HttpContext.RequestAborted);
    }

    private static void AddSite(MetricFactory metrics, Snapshot now)
    {
        CountBy(
            metrics.CreateGauge("fieldkit_zones", "Zones that need sensors, by state.", "state"),
            now.Zones.Where(zone => zone.K > 0),
            zone => zone.State);
        CountBy(metrics.CreateGauge("fieldkit_zones_by_heat", "Zones, by heat.", "heat"), now.Zones, zone => zone.Heat);
        CountBy(
            metrics.CreateGauge("fieldkit_positions", "Positions, by state.", "state"),
            now.Positions,
            position => position.State);
        CountBy(
            metrics.CreateGauge("fieldkit_work_orders", "Work orders, by state.", "state"),
            now.WorkOrders,
            order => order.State);
        metrics.CreateGauge("fieldkit_unfitted_nodes", "Nodes that are heard and not fitted.")
            .Set(now.Nodes.Count(node => (node.Position ?? node.Room) is null));
        metrics.CreateGauge("fieldkit_faults", "Faults of the gateway and its nodes.").Set(now.Faults.Count);
    }

    private static void AddStorage(MetricFactory metrics, Storage.StoreHealth store)
    {
        metrics.CreateCounter("fieldkit_readings_total", "Readings stored.").Inc(store.Readings);
        metrics.CreateCounter("fieldkit_readings_refused_total", "Readings not acknowledged because the disk was behind.")
            .Inc(store.Refused);
        metrics.CreateCounter("fieldkit_journal_syncs_total", "Syncs of the journal.").Inc(store.Syncs);
        metrics.CreateGauge("fieldkit_journal_waiting_bytes", "Appended and not yet synced.").Set(store.WaitingBytes);
        metrics.CreateGauge("fieldkit_storage_used_bytes", "The size of the store's files.").Set(store.UsedBytes);
        metrics.CreateGauge("fieldkit_storage_free_bytes", "Free space on its disk.").Set(store.FreeBytes);
    }

    private static void CountBy<TItem, TState>(Gauge gauge, IEnumerable<TItem> items, Func<TItem, TState> stateOf)
        where TState : struct, Enum
    {
        var counts = items.CountBy(stateOf).ToDictionary();
        foreach (var state in Enum.GetValues<TState>())
        {
            gauge.WithLabels(ApiJson.NameOf(state)).Set(counts.GetValueOrDefault(state));
        }
    }

    private void AddParts(MetricFactory metrics)
    {
        var health = parts.Health;
        var working = metrics.CreateGauge("fieldkit_working", "1 while the part works.", "part");
        working.WithLabels("mqtt").Set(health.Mqtt ? 1 : 0);
        working.WithLabels("monitor").Set(health.Monitor ? 1 : 0);
        working.WithLabels("storage").Set(health.Storage ? 1 : 0);
        foreach (var count in Enum.GetValues<MqttCount>())
        {
            metrics.CreateCounter($"fieldkit_mqtt_{ApiJson.NameOf(count)}_total", $"MQTT: {ApiJson.NameOf(count)}.")
                .Inc(parts.Mqtt.Total(count));
        }

        metrics.CreateGauge("fieldkit_mqtt_connections", "Clients of the embedded broker.").Set(parts.Mqtt.Connections);
        metrics.CreateGauge("fieldkit_monitor_age_seconds", "The age of the latest snapshot.").Set(parts.Live.Age.TotalSeconds);
        metrics.CreateGauge("fieldkit_monitor_waiting", "Messages that wait for the monitor.").Set(parts.Inbox.Waiting);
        metrics.CreateGauge("fieldkit_event_streams", "Clients of the event stream.").Set(stream.Clients);
        metrics.CreateCounter("fieldkit_wrong_credentials_total", "Sign-ins refused.").Inc(parts.Gatekeeper?.Guesses.Total ?? 0);
        metrics.CreateCounter("process_cpu_seconds_total", "Processor time.").Inc(Environment.CpuUsage.TotalTime.TotalSeconds);
        metrics.CreateGauge("process_resident_memory_bytes", "Resident memory.").Set(Environment.WorkingSet);
    }
}
