namespace FieldKit.Gateway.Tests.Healing.Simulation;

/// <summary>The truth about one node, which the monitor knows only by its messages.</summary>
internal sealed class ModelNode(int index, string id, double awakeSeconds)
{
    public int Index { get; } = index;

    public string Id { get; } = id;

    public bool Alive { get; set; } = true;

    public bool Sleeping { get; set; }

    public bool Senses => Alive && !Sleeping;

    public bool Connected { get; set; }

    /// <summary>When it last sensed.</summary>
    public double SensedAt { get; set; } = double.NegativeInfinity;

    public double SecondsLeft { get; set; } = awakeSeconds;

    /// <summary>Changes whenever it sleeps, dies or reconnects, which cancels its timer and the duties on their way.</summary>
    public int Life { get; set; }

    public int SleepOrdersOnTheirWay { get; set; }

    public long Seq { get; set; }

    /// <summary>When the last message in each direction arrives; none overtakes another.</summary>
    public double UplinkFreeAt { get; set; }

    public double DownlinkFreeAt { get; set; }
}
