using System.Collections.Immutable;
using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sites;

/// <summary>The one document: a site, or with <see cref="Positions"/> a plan. Every length is in metres.</summary>
internal sealed record Site
{
    public const int FormatVersion = 1;

    /// <summary>The site's segment in MQTT topics.</summary>
    public string Name { get; init; } = "site";

    /// <summary>Sensors that must watch each point at every moment.</summary>
    public int K { get; init; } = 1;

    /// <summary>Further sensors that a plan installs over each point; they may sleep.</summary>
    public int Spare { get; init; }

    public required ImmutableArray<SensorType> Sensors { get; init; }

    public Mounting Mounting { get; init; } = new();

    public ImmutableArray<Room> Rooms { get; init; } = [];

    public ImmutableArray<Prism> Openings { get; init; } = [];

    public ImmutableArray<Prism> Obstacles { get; init; } = [];

    public ImmutableArray<Prism> KeepOut { get; init; } = [];

    public ImmutableArray<Target> Targets { get; init; } = [];

    public ImmutableArray<Mount> Mounts { get; init; } = [];

    public SiteTerrain? Terrain { get; init; }

    public RadioRules? Radio { get; init; }

    public DutyRules Duty { get; init; } = new();

    public ImmutableArray<Position> Positions { get; init; } = [];

    public WakeSchedule? Schedule { get; init; }

    /// <summary>Where the site's coordinates lie in the drawing or on the map that it was imported from.</summary>
    public SiteOrigin? Origin { get; init; }

    /// <summary>The <c>result</c> object of the command that wrote the document. Nothing may rely on it.</summary>
    public System.Text.Json.JsonElement? Result { get; init; }

    public SensorType TypeOf(Position position) =>
        position.Sensor is null ? Sensors[0] : Sensors.First(type => type.Id == position.Sensor);

    public double CostOf(Position position) =>
        position.Role == Role.Relay ? Radio?.RelayCost ?? 1 : TypeOf(position).Cost;
}
