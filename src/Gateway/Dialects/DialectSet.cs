using System.Collections.Frozen;
using FieldKit.Gateway.Dialects.Discovery;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects;

/// <summary>All the dialects of one site. Any thread may use it.</summary>
internal sealed class DialectSet
{
    /// <summary>In characters.</summary>
    public const int LongestNodeId = 256;

    private readonly Lock _lock = new();
    private readonly EntityCatalogue _catalogue = new();
    private readonly DialectSettings _settings;
    private readonly Action<Outgoing> _send;
    private readonly FieldKitDialect _own;
    private readonly TasmotaDialect _tasmota;
    private readonly DiscoveryDialect _discovery;
    private readonly MappedDialect[] _mapped;
    private readonly IDialect[] _stock;
    private volatile FrozenSet<string> _fitted = [];

    /// <summary><paramref name="send"/> queues a message for a node, and must not block.</summary>
    public DialectSet(DialectSettings settings, Topics topics, TimeProvider clock, Action<Outgoing> send)
    {
        (_settings, _send) = (settings, send);
        _own = new FieldKitDialect(topics);
        _tasmota = new TasmotaDialect(IsFitted, send);
        _discovery = new DiscoveryDialect(settings.DiscoveryPrefix, _catalogue, NodeOf, IsFitted);
        _mapped = [.. settings.Mappings.Select(mapping => new MappedDialect(mapping))];
        _stock =
        [
            .. settings.Zigbee2mqttTopics
                .OrderByDescending(topic => topic.Length)
                .Select(topic => new Zigbee2MqttDialect(topic, settings.Zigbee2mqttTopics.Count == 1, clock)),
            _tasmota,
            new ShellyGen2Dialect(IsFitted),
            new ShellyGen1Dialect(),
            new LoRaWanDialect(IsFitted),
            new EspHomeDialect(_catalogue, IsFitted),
        ];
    }

    /// <summary>Changes whenever <see cref="Filters"/> may have grown.</summary>
    public int FiltersVersion => _catalogue.Version + _fitted.GetHashCode();

    public IEnumerable<string> DiscoveryFilters => _discovery.Filters;

    /// <summary>What to subscribe to on an outside broker. None covers another, since some brokers would send twice.</summary>
    public List<string> Filters()
    {
        var fixedFilters = _stock.Concat(_mapped).Append(_own).Append(_discovery)
            .SelectMany(dialect => dialect.Filters)
            .Concat(_settings.ExtraTopics)
            .Distinct()
            .ToList();
        var widest = fixedFilters.Where(
            filter => !fixedFilters.Any(other => other != filter && TopicFilter.Covers(other, filter))).ToList();
        List<string> named;
        lock (_lock)
        {
            named = [.. _catalogue.Topics];
        }

        // A fitted node under a longer prefix than the filters expect is named outright.
        named.AddRange(_fitted.SelectMany(NodeTopics.Publishes).Where(TopicFilter.IsTopic));
        return [.. widest, .. named.Distinct().Where(topic => !widest.Any(filter => TopicFilter.Covers(filter, topic)))];
    }

    public void Fit(IEnumerable<string> nodes) => _fitted = nodes.ToFrozenSet();

    /// <summary>
    /// Null when no dialect knows the topic. Throws <see cref="FormatException"/> for a payload that cannot be read.
    /// </summary>
    public List<Observation>? Read(Message message)
    {
        var heard = new List<Observation>(1);
        try
        {
            var known = _own.Read(message, heard) || ReadOthers(message, heard);
            return heard.Exists(observation => observation is NodeObservation { Node.Length: 0 or > LongestNodeId })
                ? throw new FormatException($"a node's id must have 1 to {LongestNodeId} characters")
                : known ? heard : null;
        }
        catch (InvalidOperationException)
        {
            // How the JSON reader reports a string that is not valid Unicode.
            throw new FormatException("the payload is not valid text");
        }
    }

    public void Order(Duty duty)
    {
        lock (_lock)
        {
            if (!duty.Node.StartsWith(TasmotaDialect.Prefix, StringComparison.Ordinal))
            {
                _send(_own.Order(duty));
            }
            else
            {
                _tasmota.Order(duty);
            }
        }
    }

    private bool IsFitted(string node) => _fitted.Contains(node);

    private string? NodeOf(string topic) =>
        _stock.Prepend(_own).Select(dialect => dialect.NodeOf(topic)).FirstOrDefault(node => node is not null);

    /// <summary>A mapping replaces the stock dialect of its topics, and several may read one message.</summary>
    private bool ReadOthers(Message message, List<Observation> heard)
    {
        lock (_lock)
        {
            var known = false;
            foreach (var dialect in _mapped)
            {
                known |= dialect.Read(message, heard);
            }

            known = known || _stock.Any(dialect => dialect.Read(message, heard));
            return _discovery.Read(message, heard) || known;
        }
    }
}
