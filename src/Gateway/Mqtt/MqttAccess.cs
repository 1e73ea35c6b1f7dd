using System.Net;

namespace FieldKit.Gateway.Mqtt;

internal enum MqttRole
{
    /// <summary>Publishes only as itself and reads only its own duty.</summary>
    Node,

    /// <summary>Publishes and subscribes under its prefixes.</summary>
    Bridge,

    /// <summary>Reads what the gateway publishes about zones, and publishes nothing.</summary>
    Reader,

    /// <summary>Reads everything, and publishes everything but the gateway's own topics.</summary>
    Administrator,
}

/// <summary>What a client that has signed in may do.</summary>
/// <param name="Role">The kind of client.</param>
/// <param name="Scope">A node's id, or a bridge's topic prefixes.</param>
internal sealed record MqttAccess(MqttRole Role, IReadOnlyList<string> Scope)
{
    public static MqttAccess Reader { get; } = new(MqttRole.Reader, []);

    public static MqttAccess Administrator { get; } = new(MqttRole.Administrator, []);

    /// <summary>The id may be another firmware's, such as <c>tasmota:porch</c>.</summary>
    public static MqttAccess Node(string id) => new(MqttRole.Node, [id]);

    public static MqttAccess Bridge(params IReadOnlyList<string> prefixes) => new(MqttRole.Bridge, prefixes);
}

/// <summary>Checks the user name and password of a connecting client. Called from many threads.</summary>
internal interface IMqttCredentials
{
    /// <summary>Null refuses the client. This is also where wrong guesses from one address are limited.</summary>
    MqttAccess? SignIn(string user, string password, IPAddress? from);

    /// <summary>Asked now and then about each connected client; false closes its connection.</summary>
    bool IsStillValid(string user, string password);
}
