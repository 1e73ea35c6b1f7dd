using System.Net.Sockets;
using FieldKit.Gateway.Configuration;
using FieldKit.Gateway.Mqtt;

namespace FieldKit.Gateway.Doctor;

/// <summary>Whether the gateway could listen where it is told to, and reach its outside broker.</summary>
internal static class PortCheck
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    public static async Task<Finding[]> RunAsync(GatewaySettings settings, bool running, CancellationToken cancellation) =>
    [
        CheckListening("http", settings.Http, running),
        settings.Broker is null
            ? CheckListening("mqtt", settings.Mqtt, running)
            : await CheckBrokerAsync(new Uri(settings.Broker), cancellation),
    ];

    private static Finding CheckListening(string subject, string address, bool running)
    {
        try
        {
            using var listener = new TcpListener(Address.ToListenOn(address)!);
            listener.Start();
            return running
                ? new(subject, Verdict.Warning, $"{address} is free, so the gateway that is running has other settings")
                : new(subject, Verdict.Ok, $"{address} is free");
        }
        catch (SocketException failure) when (failure.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            return running
                ? new(subject, Verdict.Ok, $"{address} is in use, and the gateway is running")
                : new(subject, Verdict.Failed, $"{address} is taken by another program");
        }
        catch (SocketException failure)
        {
            return new(subject, Verdict.Failed, $"{address} cannot be listened on: {failure.Message}");
        }
    }

    private static async Task<Finding> CheckBrokerAsync(Uri broker, CancellationToken cancellation)
    {
        var port = new OutsideBrokerSettings { Address = broker }.Port;
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(broker.DnsSafeHost, port, cancellation).AsTask().WaitAsync(Patience, cancellation);
            return new("broker", Verdict.Ok, $"{broker.Host}:{port} takes connections; the credentials were not tried");
        }
        catch (Exception failure) when (failure is SocketException or TimeoutException or OperationCanceledException)
        {
            return new("broker", Verdict.Failed, $"{broker.Host}:{port} cannot be reached: {failure.Message}");
        }
    }
}
