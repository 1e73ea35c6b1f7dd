using System.Collections.Concurrent;
using System.Collections.Frozen;
using FieldKit.Shared.Input;

namespace FieldKit.Gateway.Security;

/// <summary>The credentials in force. It follows the file, so that one added or revoked needs no restart. Thread-safe.</summary>
internal sealed partial class CredentialStore
{
    public const string AdminTokenFile = "admin-token";

    private readonly Lock _reading = new();
    private readonly CredentialFile _file;
    private readonly TimeProvider _clock;
    private readonly ILogger _log;

    // A chosen password is slow to check, and a sleeper signs in every minute: keep a quick hash of each that was right.
    private readonly ConcurrentDictionary<SecretHash, SecretHash> _checked = new();
    private volatile Current _current = new([]);
    private (DateTime, long)? _stamp;
    private string? _setAside;
    private string? _unreadable;

    private CredentialStore(string folder, TimeProvider clock, ILogger log) =>
        (_file, _clock, _log) = (new CredentialFile(folder), clock, log);

    public string? Fault => _unreadable ?? _setAside;

    /// <summary>Makes an administrator token when the folder has none.</summary>
    public static CredentialStore Open(string folder, TimeProvider clock, ILogger log)
    {
        var store = new CredentialStore(folder, clock, log);
        if (!store.ReadOrSetAside().Exists(credential => credential is { Role: CredentialRole.Admin, Revoked: false }))
        {
            store.IssueAdminToken(Path.Combine(folder, AdminTokenFile));
        }

        store.Refresh();
        return store;
    }

    public Credential? Named(string name) => _current.ByName.GetValueOrDefault(name) is { Revoked: false } found ? found : null;

    public bool WasRevoked(string name, string secret) =>
        _current.ByName.GetValueOrDefault(name) is { Revoked: true } revoked && Matches(revoked, secret);

    /// <summary>The read, technician or administrator credential that has this token.</summary>
    public Credential? WithToken(string token) => Array.Find(_current.Tokens, credential => credential.Secret.Matches(token));

    public bool Matches(Credential credential, string secret)
    {
        if (_checked.TryGetValue(credential.Secret, out var quick))
        {
            return quick.Matches(secret);
        }

        var matches = credential.Secret.Matches(secret);
        if (matches && !credential.Secret.IsOfGenerated())
        {
            _checked[credential.Secret] = SecretHash.OfGenerated(secret);
        }

        return matches;
    }

    public bool IsInForce(Credential credential) => Named(credential.Name)?.Secret == credential.Secret;

    /// <summary>Adds a node with the password that it chose; false when the name is taken or the disk refuses.</summary>
    public bool TryEnrol(string node, string password)
    {
        var credential = new Credential(node, CredentialRole.Node, SecretHash.OfChosen(password), _clock.GetUtcNow());
        try
        {
            _file.TryAdd(credential);
        }
        catch (Exception failure) when (IsFileFault(failure))
        {
            LogNotEnrolled(_log, failure.Message);
        }

        Refresh();
        return IsInForce(credential);
    }

    /// <summary>Takes up a change of the file. While it cannot be read, the credentials stay as they were.</summary>
    public void Refresh()
    {
        lock (_reading)
        {
            try
            {
                var stamp = _file.Stamp;
                if (stamp != _stamp)
                {
                    _current = new Current(_file.Read());
                    _stamp = stamp;
                    _unreadable = null;
                }
            }
            catch (Exception failure) when (IsFileFault(failure))
            {
                _unreadable = $"The credentials cannot be read again: {failure.Message}";
            }
        }
    }

    private static bool IsFileFault(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or InvalidDataException or InputException;

    private List<Credential> ReadOrSetAside()
    {
        try
        {
            return _file.Read();
        }
        catch (InvalidDataException)
        {
            var aside = $"{_file.Path}.damaged-{_clock.GetUtcNow():yyyyMMddHHmmss}";
            File.Move(_file.Path, aside, overwrite: true);
            _setAside =
                $"The credentials were damaged and are set aside as {Path.GetFileName(aside)}: restore or add them again.";
            return [];
        }
    }

    private void IssueAdminToken(string path)
    {
        // The token goes first: after a crash between the two, the next start only makes another.
        var token = SecretHash.NewSecret();
        SecretFile.Write(path, token + "\n");
        var admin = new Credential("admin", CredentialRole.Admin, SecretHash.OfGenerated(token), _clock.GetUtcNow());
        for (var number = 2; !_file.TryAdd(admin); number++)
        {
            admin = admin with { Name = $"admin-{number}" };
        }

        LogAdminToken(_log, path);
    }

    [LoggerMessage(LogLevel.Information, "The administrator token is in {Path}")]
    private static partial void LogAdminToken(ILogger log, string path);

    [LoggerMessage(LogLevel.Warning, "A node could not be enrolled: {Cause}")]
    private static partial void LogNotEnrolled(ILogger log, string cause);

    private sealed class Current(List<Credential> all)
    {
        public FrozenDictionary<string, Credential> ByName { get; } = all.ToFrozenDictionary(credential => credential.Name);

        public Credential[] Tokens { get; } = [.. all.Where(one => one is { Role: >= CredentialRole.Read, Revoked: false })];
    }
}
