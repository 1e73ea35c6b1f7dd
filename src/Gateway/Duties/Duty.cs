namespace FieldKit.Gateway.Duties;

/// <summary>An order to a node.</summary>
/// <param name="Node">Its id, with its firmware's prefix.</param>
/// <param name="Sense">Whether to sense or to sleep.</param>
/// <param name="Seconds">Between reports when sensing, else until it asks again.</param>
internal sealed record Duty(string Node, bool Sense, double Seconds);
