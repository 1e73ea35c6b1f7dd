namespace FieldKit.Gateway.Storage;

/// <summary>A plan that was once put in force.</summary>
/// <param name="Version">From 1.</param>
/// <param name="Time">When it was saved.</param>
/// <param name="Source">Where it came from, in the caller's words.</param>
internal sealed record PlanVersion(int Version, DateTimeOffset Time, string Source);
