using System.Text;
using FieldKit.Gateway.Observations;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace FieldKit.Gateway.Mqtt.Embedded;

/// <summary>Signs a new connection in, and sees its client to the end.</summary>
internal sealed class Doorway(BrokerParts broker, Accounts accounts, IMqttCredentials? credentials, string discoveryPrefix)
{
    public async Task ServeAsync(ClientLink link)
    {
        if (await link.ReadAsync() is not MqttConnectPacket connect || SignIn(link, connect) is not { } rules)
        {
            return;
        }

        var assigned = string.IsNullOrEmpty(connect.ClientId) ? connect.ClientId = $"anonymous-{Guid.NewGuid():N}" : null;
        link.Name = $"{connect.ClientId} at {link.Remote}";
        link.PacketBytes = rules.IsTrusted ? broker.Limits.PacketBytes : broker.Limits.NodePacketBytes;
        link.Patience = connect.KeepAlivePeriod == 0 ? null : TimeSpan.FromSeconds(1.5 * connect.KeepAlivePeriod);
        link.Writer.MostBytes = connect.MaximumPacketSize == 0 ? long.MaxValue : connect.MaximumPacketSize;
        var client = new Client(link, connect, rules, broker);
        link.Writer.Queue(Welcome(link, assigned));
        try
        {
            if (accounts.Add(client, rules) is { } displaced)
            {
                await DisplaceAsync(displaced);
            }

            await client.RunAsync();
        }
        finally
        {
            accounts.Remove(client);
        }
    }

    private static MqttConnAckPacket Welcome(ClientLink link, string? assignedId) => new()
    {
        AssignedClientIdentifier = assignedId,
        MaximumPacketSize = (uint)link.PacketBytes,
        MaximumQoS = MqttQualityOfServiceLevel.ExactlyOnce,
        TopicAliasMaximum = ClientMessages.MostAliases,
        RetainAvailable = true,
        WildcardSubscriptionAvailable = true,
        SubscriptionIdentifiersAvailable = true,
    };

    private AccessRules? SignIn(ClientLink link, MqttConnectPacket connect)
    {
        if (connect.WillFlag && !TopicFilter.IsTopic(connect.WillTopic ?? ""))
        {
            link.Drop("its will has an invalid topic");
            return null;
        }

        // With credentials off a user name means nothing, and must not keep two equal client ids apart.
        connect.Username = credentials is null ? null : connect.Username;
        var access = credentials is null
            ? MqttAccess.Administrator
            : credentials.SignIn(connect.Username ?? "", Encoding.UTF8.GetString(connect.Password ?? []), link.Remote.Address);
        if (access is null)
        {
            // The user name is not logged: people put the password there by mistake.
            broker.Intake.Trouble.Note(MqttCount.Refused, link.Name, "its user name or password is wrong");
            link.Writer.Queue(new MqttConnAckPacket
            {
                ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword,
                ReturnCode = MqttConnectReturnCode.ConnectionRefusedBadUsernameOrPassword,
            });
            return null;
        }

        return new AccessRules(access, broker.Topics, discoveryPrefix);
    }

    /// <summary>The old connection is heard out first, so that nothing of it arrives after the new one's <c>online</c>.</summary>
    private async Task DisplaceAsync(Client displaced)
    {
        var wasOpen = !displaced.Ended.IsCompleted;
        await displaced.DismissAsync(MqttDisconnectReasonCode.SessionTakenOver);
        await displaced.Ended.WaitAsync(TimeSpan.FromSeconds(2)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (wasOpen && !displaced.SaidFarewell)
        {
            broker.Intake.Trouble.Note(MqttCount.Dropped, displaced.Link.Name, "a newer connection has its client id");
            if (displaced.Messages.Node is { } node)
            {
                await broker.Intake.TellAsync(new NodeDisplaced(node, displaced.Id));
            }
        }
    }
}
