using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects;

/// <summary>One temperature of a node that may have several.</summary>
/// <param name="Id">What names it for good: its serial number if it has one.</param>
/// <param name="Temperature">In °C, or NaN.</param>
internal readonly record struct Probe(string Id, double Temperature);

/// <summary>
/// Which of a node's probes stands for it: the first one heard, for as long as it lives. The others may hang anywhere,
/// so none of them takes its place; only a newly wired one does.
/// </summary>
internal sealed class ProbeChoice
{
    private const int MostProbes = 64;

    private readonly List<string> _known = [];
    private string? _chosen;

    /// <summary>Adds the node's reading, and that of a probe which is fitted by its own id, <c>node/probe</c>.</summary>
    /// <param name="reading">The node's other values.</param>
    /// <param name="probes">Those in the message.</param>
    /// <param name="complete">Whether the message lists every working probe, so that a missing one is dead.</param>
    /// <param name="isFitted">Whether a position has that node.</param>
    /// <param name="heard">Where the observations go.</param>
    public void Report(
        Reading reading, IReadOnlyList<Probe> probes, bool complete, Func<string, bool> isFitted, List<Observation> heard)
    {
        var added = probes.Select(probe => probe.Id).Except(_known).Take(MostProbes - _known.Count).ToList();
        _known.AddRange(added);
        if (added.Count > 0)
        {
            _chosen = _chosen is null || (complete && probes.All(probe => probe.Id != _chosen)) ? added[0] : _chosen;
            heard.Add(new NodeDescribed(reading.Node) { Aliases = [.. _known.Select(id => $"{reading.Node}/{id}")] });
        }

        heard.AddReading(reading with { Temperature = TemperatureOf(_chosen) });
        var fitted = isFitted(reading.Node) ? null : _known.Find(id => isFitted($"{reading.Node}/{id}"));
        if (fitted is not null)
        {
            heard.AddReading(reading with { Node = $"{reading.Node}/{fitted}", Temperature = TemperatureOf(fitted) });
        }

        double? TemperatureOf(string? id) =>
            probes.Where(probe => probe.Id == id).Select(probe => (double?)probe.Temperature).FirstOrDefault()
            ?? (complete && id is not null ? double.NaN : null);
    }

    /// <summary>The node's id, and that of its probes which are fitted.</summary>
    public IEnumerable<string> Ids(string node, Func<string, bool> isFitted) =>
        _known.Select(id => $"{node}/{id}").Where(isFitted).Prepend(node);
}
