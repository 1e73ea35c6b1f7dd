namespace FieldKit.Gateway.Monitoring.Views;

/// <summary>A device that has been heard, fitted or not, as the API gives it.</summary>
internal sealed record NodeView(string Id, string? Position, PositionState State)
{
    /// <summary>The room that it is fitted to for presence only.</summary>
    public string? Room { get; init; }

    public double? Temperature { get; init; }

    /// <summary>How many degrees it has warmed in the last few minutes; 0 below one degree.</summary>
    public double Rise { get; init; }

    public bool? Occupied { get; init; }

    public DateTimeOffset? OccupiedSince { get; init; }

    public double? Battery { get; init; }

    public double? Rssi { get; init; }

    public double? LinkQuality { get; init; }

    public DateTimeOffset? LastSeen { get; init; }

    /// <summary>Between its reports, as declared or observed.</summary>
    public double? IntervalS { get; init; }

    public double DetectWithinS { get; init; }

    /// <summary>It has reported presence, and never a temperature.</summary>
    public bool PresenceOnly { get; init; }

    /// <summary>It sends bare numbers, so fitting it should say in which unit.</summary>
    public bool UnitUnknown { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
