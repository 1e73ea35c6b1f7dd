using System.Net;
using FieldKit.Gateway.Mqtt;

namespace FieldKit.Gateway.Security;

/// <summary>Decides who may sign in, on either port. Thread-safe.</summary>
/// <remarks>
/// An address with too many wrong guesses loses only what can be guessed: the passwords that nodes chose.
/// A generated secret still works, so that nobody can lock the evacuation system out by sharing its address.
/// </remarks>
internal sealed partial class Gatekeeper(CredentialStore store, TimeProvider clock, ILogger log) : IMqttCredentials
{
    private const int LongestSecret = 256;

    public CredentialStore Store => store;

    public WrongGuesses Guesses { get; } = new(clock);

    public EnrolmentWindow Enrolment { get; } = new(clock);

    public Credential? SignInWithToken(string token, IPAddress? from)
    {
        store.Refresh();
        var credential = token.Length <= LongestSecret ? store.WithToken(token) : null;
        if (credential is null)
        {
            Refuse("HTTP", from);
        }

        return credential;
    }

    public MqttAccess? SignIn(string user, string password, IPAddress? from)
    {
        store.Refresh();
        var credential = Find(user, password, mayBeChosen: !Guesses.IsOverLimit(from)) ?? Enrol(user, password);
        if (credential is null)
        {
            Refuse("MQTT", from);
        }

        return credential?.Role switch
        {
            null => null,
            CredentialRole.Node => MqttAccess.Node(credential.Name),
            CredentialRole.Bridge => MqttAccess.Bridge(credential.Prefixes),
            CredentialRole.Admin => MqttAccess.Administrator,
            _ => MqttAccess.Reader,
        };
    }

    public bool IsStillValid(string user, string password) => Find(user, password, mayBeChosen: true) is not null;

    /// <summary>A token names its own credential, so any user name goes with it.</summary>
    private Credential? Find(string user, string password, bool mayBeChosen)
    {
        if (password.Length > LongestSecret)
        {
            return null;
        }

        return store.Named(user) is { } named && (mayBeChosen || named.Secret.IsOfGenerated()) && store.Matches(named, password)
            ? named
            : store.WithToken(password);
    }

    private Credential? Enrol(string node, string password)
    {
        var isFit = Credential.IsValidName(node) && password.Length is >= EnrolmentWindow.ShortestPassword and <= LongestSecret;
        var isNew = isFit && Enrolment.ClosesAt is not null && store.Named(node) is null && !store.WasRevoked(node, password);
        if (!isNew || !Enrolment.TryAdmit() || !store.TryEnrol(node, password))
        {
            return null;
        }

        LogEnrolled(log, node);
        return store.Named(node);
    }

    private void Refuse(string port, IPAddress? from)
    {
        Guesses.Count(from);
        LogRefused(log, port, from);
    }

    // The user name is left out: people type passwords into it.
    [LoggerMessage(LogLevel.Warning, "Refused wrong {Port} credentials from {Address}")]
    private static partial void LogRefused(ILogger log, string port, IPAddress? address);

    [LoggerMessage(LogLevel.Information, "Enrolled node {Node}")]
    private static partial void LogEnrolled(ILogger log, string node);
}
