namespace FieldKit.Gateway.Security;

/// <summary>The browsers that have logged in. They are kept in memory, so a restart logs them out. Thread-safe.</summary>
internal sealed class Sessions(CredentialStore store, TimeProvider clock)
{
    /// <summary>For each credential; one more ends the one that was used longest ago.</summary>
    public const int MostOfOneCredential = 64;

    private readonly Lock _changing = new();
    private readonly Dictionary<string, (Credential Credential, long LastUsed)> _open = [];

    public static TimeSpan IdleLimit { get; } = TimeSpan.FromHours(12);

    /// <summary>Returns the session's id, which is a secret.</summary>
    public string Start(Credential credential)
    {
        lock (_changing)
        {
            var ended = _open.Where(session => session.Value.Credential.Name == credential.Name)
                .OrderByDescending(session => session.Value.LastUsed)
                .Skip(MostOfOneCredential - 1)
                .ToList();
            ended.ForEach(session => _open.Remove(session.Key));

            var id = SecretHash.NewSecret();
            _open[id] = (credential, clock.GetTimestamp());
            return id;
        }
    }

    public Credential? Find(string id)
    {
        lock (_changing)
        {
            if (!_open.Remove(id, out var session)
                || clock.GetElapsedTime(session.LastUsed) > IdleLimit
                || !store.IsInForce(session.Credential))
            {
                return null;
            }

            _open[id] = (session.Credential, clock.GetTimestamp());
            return session.Credential;
        }
    }

    public void End(string id)
    {
        lock (_changing)
        {
            _open.Remove(id);
        }
    }
}
