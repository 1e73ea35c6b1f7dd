namespace FieldKit.Gateway.Monitoring.Nodes;

/// <summary>What a node says about people. Silence is not vacancy.</summary>
internal sealed class Presence
{
    public bool? Said { get; private set; }

    public double SaidAt { get; private set; } = Timeline.LongAgo;

    /// <summary>Since when it has said the same.</summary>
    public double Since { get; private set; } = Timeline.LongAgo;

    /// <summary>It has reported presence, now or before a restart.</summary>
    public bool IsSensed { get; set; }

    /// <summary>What it says, while that is fresh.</summary>
    public bool? Fresh { get; set; }

    public void Report(bool occupied, double at)
    {
        Since = occupied == Said ? Since : at;
        (Said, SaidAt, IsSensed) = (occupied, at, true);
    }
}
