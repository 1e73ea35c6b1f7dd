namespace FieldKit.Gateway.Storage;

/// <summary>Sets or removes one record of the state that outlives a restart.</summary>
/// <param name="Kind">A group of records, such as <c>fitting</c>.</param>
/// <param name="Key">Any text.</param>
/// <param name="Json">Null removes the record.</param>
internal sealed record StateChange(string Kind, string Key, string? Json);
