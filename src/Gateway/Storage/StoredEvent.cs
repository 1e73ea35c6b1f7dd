namespace FieldKit.Gateway.Storage;

/// <summary>One entry of the event log.</summary>
/// <param name="Id">From 1, rising, and never used twice; a crash leaves a gap.</param>
/// <param name="Time">Kept to the millisecond.</param>
/// <param name="Type">Such as <c>position</c> or <c>heat</c>.</param>
/// <param name="Json">The event's other fields as a JSON object, which the store does not look into.</param>
internal sealed record StoredEvent(long Id, DateTimeOffset Time, string Type, string Json);
