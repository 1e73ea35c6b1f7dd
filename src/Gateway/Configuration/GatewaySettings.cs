using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Hardware;
using FieldKit.Gateway.Healing;
using FieldKit.Gateway.Heat;
using FieldKit.Gateway.Logging;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Security;
using FieldKit.Gateway.Storage;
using FieldKit.Shared.Input;

namespace FieldKit.Gateway.Configuration;

/// <summary>All that can be set. Each property's name in snake_case is its key in the file; times are in seconds.</summary>
internal sealed record GatewaySettings
{
    private static readonly MonitorSettings Usual = new();

    public string? Data { get; init; }

    public string? Plan { get; init; }

    public string Http { get; init; } = "127.0.0.1:8080";

    public string Mqtt { get; init; } = "127.0.0.1:1883";

    public bool NoAuth { get; init; }

    /// <summary>TLS on both ports with a generated certificate. Giving a certificate turns it on too.</summary>
    public bool Tls { get; init; }

    public string? Certificate { get; init; }

    public string? Key { get; init; }

    /// <summary>The names that the gateway goes by, beside its host name and its addresses.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    public string? Broker { get; init; }

    public string? BrokerUser { get; init; }

    public string? BrokerPassword { get; init; }

    public string? BrokerCa { get; init; }

    public string? BrokerCertificate { get; init; }

    public string? BrokerKey { get; init; }

    public string? BrokerClientId { get; init; }

    public bool AnnounceZones { get; init; }

    public double Report { get; init; } = Usual.Report;

    public double LostAfter { get; init; } = Usual.LostAfter;

    public double CheckIn { get; init; } = Usual.CheckIn;

    public double FreshFor { get; init; } = Usual.FreshFor;

    public bool AllowGaps { get; init; }

    public int UnfittedNodes { get; init; } = Usual.UnfittedNodes;

    public LogFormat Log { get; init; }

    public LogLevel LogLevel { get; init; } = LogLevel.Information;

    public HeatSettings Heat { get; init; } = new();

    public StoreSettings Storage { get; init; } = new();

    public HardwareSettings Hardware { get; init; } = new();

    public PlannerSettings Planner { get; init; } = new();

    public DialectSettings Dialects { get; init; } = new();

    public MqttLimits Limits { get; init; } = new();

    public string DataFolder() => Data ?? throw new InputException("--data", "name the folder where the gateway keeps its data");

    public MonitorSettings ForMonitor() => new()
    {
        Report = Report,
        LostAfter = LostAfter,
        CheckIn = CheckIn,
        FreshFor = FreshFor,
        AllowGaps = AllowGaps,
        UnfittedNodes = UnfittedNodes,
        Heat = Heat,
    };

    /// <summary>Reads the outside broker's certificates.</summary>
    public MqttSettings ForMqtt() => new()
    {
        Listen = Address.ToListenOn(Mqtt) ?? new MqttSettings().Listen,
        AnnounceZones = AnnounceZones,
        Dialects = Dialects,
        Limits = Limits,
        Broker = Broker is null ? null : new OutsideBrokerSettings
        {
            Address = new Uri(Broker),
            User = BrokerUser,
            Password = BrokerPassword,
            ClientId = BrokerClientId,
            Authorities = BrokerCa is null ? null : Certificates.ReadAll(BrokerCa),
            ClientCertificate = BrokerCertificate is null ? null : Certificates.ReadWithKey(BrokerCertificate, BrokerKey),
        },
    };

    /// <summary>A record would print its password.</summary>
    public override string ToString() => nameof(GatewaySettings);
}
