using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Monitoring.Nodes;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Monitoring;

/// <summary>A position and what the monitor knows of it. It lives on through new plans that keep its id.</summary>
internal sealed class LivePosition(Position planned)
{
    public string Id => Planned.Id;

    /// <summary>As the plan has it; <see cref="Node"/> and <see cref="Battery"/> are newer.</summary>
    public Position Planned { get; set; } = planned;

    public int Index { get; set; }

    /// <summary>Null for a relay.</summary>
    public Watcher? Watcher { get; set; }

    /// <summary>The zones that it watches some of.</summary>
    public IReadOnlyList<LiveZone> Zones { get; set; } = [];

    /// <summary>The zones that its heat concerns: those, and its own room.</summary>
    public IReadOnlyList<LiveZone> Surroundings { get; set; } = [];

    public LiveNode? Node { get; set; }

    /// <summary>
    /// A technician chose its node, or removed it; a plan that still names the earlier one does not undo that.
    /// </summary>
    public Refitting? Refitting { get; set; }

    /// <summary>The unit of its node's bare numbers.</summary>
    public TemperatureUnit? Unit { get; set; }

    /// <summary>A node has reported from here. Until then its absence is commissioning work, not a failure.</summary>
    public bool Commissioned { get; set; }

    /// <summary>When its present node last responded to a walk test.</summary>
    public DateTimeOffset? TestedAt { get; set; }

    /// <summary>It was given up, and other positions were accepted in its place.</summary>
    public bool Retired { get; set; }

    public Battery Battery { get; set; } = new(null, planned.Battery, 0);

    public PositionState State { get; set; }

    /// <summary>Since when it has been working, or has not.</summary>
    public double Since { get; set; }

    public bool Works => State is PositionState.Awake or PositionState.Asleep or PositionState.Stale;

    /// <summary>Why it is faulty or lost.</summary>
    public string? Fault { get; set; }

    public bool Counts => State == PositionState.Awake && Watcher is not null;

    /// <summary>It is awake and expected to stay so, so that others may sleep on its account.</summary>
    public bool Steady { get; set; }

    /// <summary>It needs a technician: it worked once, or a work order added it.</summary>
    public bool Down { get; set; }

    /// <summary>It runs on a battery, and its node sleeps when told to.</summary>
    public bool CanSleep => Battery.Hours is not null && Watcher is not null && Node is { ObeysSleep: true };

    /// <summary>Its own evidence of heat: normal, a warning or an alarm.</summary>
    public HeatLevel Heat { get; set; }

    /// <summary>Its view must be made again.</summary>
    public bool Changed { get; set; }
}

/// <param name="Replaced">The node that the plan had named.</param>
internal sealed record Refitting(string? Replaced);
