namespace FieldKit.Gateway.Security;

/// <summary>What a credential is for. Each HTTP role may do all that the one before it may.</summary>
internal enum CredentialRole
{
    Node,
    Bridge,
    Read,
    Technician,
    Admin,
}

/// <summary>A name that may sign in, with the hash of its secret.</summary>
/// <param name="Name">The MQTT user name; for a node, its id.</param>
/// <param name="Role">What it may do.</param>
/// <param name="Secret">The token or password, hashed.</param>
/// <param name="Created">By the wall clock.</param>
internal sealed record Credential(string Name, CredentialRole Role, SecretHash Secret, DateTimeOffset Created)
{
    public const int LongestName = 200;

    /// <summary>The topics that a bridge may use.</summary>
    public IReadOnlyList<string> Prefixes { get; init; } = [];

    /// <summary>It is remembered, so that a revoked device which keeps trying cannot enrol by accident.</summary>
    public bool Revoked { get; init; }

    public static bool IsValidName(string name) => name.Length is > 0 and <= LongestName && !name.Any(char.IsControl);
}
