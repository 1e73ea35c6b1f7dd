namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>What all the clients of the embedded broker share.</summary>
internal sealed record BrokerParts(MqttLimits Limits, Topics Topics, Intake Intake, Router Router, DutyRoutes Duties);
