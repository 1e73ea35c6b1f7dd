using FieldKit.Gateway.Heat;
using FieldKit.Gateway.Monitoring.Nodes;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Coverage;

namespace FieldKit.Gateway.Monitoring;

/// <summary>A zone and what the monitor knows of it.</summary>
internal sealed class LiveZone(Zone zone)
{
    public Zone Zone { get; } = zone;

    public string Id => Zone.Id;

    /// <summary>The sensor positions that watch some of it.</summary>
    public List<LivePosition> Positions { get; } = [];

    /// <summary>The fitted nodes that tell whether somebody is in it.</summary>
    public HashSet<LiveNode> PresenceSensors { get; } = [];

    /// <summary>By the awake sensors, when it was last proven.</summary>
    public ZoneCoverage Coverage { get; set; } = new(0, 0, 0);

    /// <summary>The sensors that <see cref="Coverage"/> was proven for.</summary>
    public List<Watcher>? ProvenWith { get; set; }

    public bool IsShort => Coverage.Depth < Zone.K;

    /// <summary>When it must be proven again.</summary>
    public double ProveAt { get; set; } = Timeline.Never;

    public double ProvenAt { get; set; } = Timeline.LongAgo;

    /// <summary>The worst evidence of heat: normal, a warning or an alarm.</summary>
    public HeatLevel Heat { get; set; }

    public HeatEvidence? HeatCause { get; set; }

    public bool HeatIsTest { get; set; }

    public bool Acknowledged { get; set; }

    /// <summary>As last published.</summary>
    public ZoneView View { get; set; } = new(zone.Id, zone.K);

    /// <summary>Its view must be made again.</summary>
    public bool Changed { get; set; }

    public static CoverageState StateOf(int depth, int k) =>
        depth == 0 ? CoverageState.Blind : depth < k ? CoverageState.Degraded : CoverageState.Ok;

    public List<Watcher> Watchers(Func<LivePosition, bool> chosen) =>
        [.. Positions.Where(chosen).Select(position => position.Watcher!)];

    /// <summary>Whether the chosen positions prove that depth at every point.</summary>
    public bool Holds(int depth, Func<LivePosition, bool> chosen) => depth == 0 || Proof.Holds(Zone, Watchers(chosen), depth);
}
