using System.Collections.Concurrent;
using System.Net;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;
using FieldKit.Shared.Sites;
using FieldKit.Testing;
using Microsoft.Extensions.Logging;

namespace FieldKit.Gateway.Tests.Mqtt;

/// <summary>A running transport, and a stand-in for the service that records what it is handed.</summary>
internal sealed class TestTransport : IMqttHost, IMqttCredentials, ILogger, IAsyncDisposable
{
    private readonly ConcurrentQueue<Observation> _heard = new();

    public MqttTransport Transport { get; private set; } = null!;

    public int Port => Transport.EndPoint!.Port;

    public IReadOnlyList<Observation> Heard => [.. _heard];

    public IReadOnlyList<Reading> Readings => [.. _heard.OfType<Reading>()];

    /// <summary>The deliveries that were not acknowledged because <see cref="CanStore"/> was off.</summary>
    public ConcurrentQueue<Delivery> Held { get; } = new();

    public ConcurrentQueue<string> LogLines { get; } = new();

    /// <summary>Each user's password is "secret".</summary>
    public ConcurrentDictionary<string, MqttAccess> Users { get; } = new();

    public bool CanStore { get; set; } = true;

    public static Site Plan(string name = "lab") => new() { Name = name, Sensors = [] };

    public static async Task<TestTransport> StartAsync(
        MqttSettings? settings = null, bool signIn = false, TimeProvider? clock = null, Site? plan = null)
    {
        var test = new TestTransport();
        settings = (settings ?? new MqttSettings()) with { Listen = new IPEndPoint(IPAddress.Loopback, 0) };
        test.Transport = await MqttTransport.StartAsync(
            settings, plan ?? Plan(), test, signIn ? test : null, clock ?? TimeProvider.System, test);
        return test;
    }

    public async Task<T> HearsAsync<T>(Func<T, bool>? wanted = null)
        where T : Observation
    {
        await Wait.UntilAsync(() => _heard.OfType<T>().Any(wanted ?? (_ => true)));
        return _heard.OfType<T>().First(wanted ?? (_ => true));
    }

    public ValueTask ReceiveAsync(Delivery delivery)
    {
        if (CanStore)
        {
            delivery.Acknowledge();
        }
        else if (delivery.AwaitsAcknowledgement)
        {
            Held.Enqueue(delivery);
        }

        delivery.Observations.ToList().ForEach(_heard.Enqueue);
        return ValueTask.CompletedTask;
    }

    public MqttAccess? SignIn(string user, string password, IPAddress? from) =>
        password == "secret" ? Users.GetValueOrDefault(user) : null;

    public bool IsStillValid(string user, string password) => Users.ContainsKey(user);

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        LogLines.Enqueue(formatter(state, exception));

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public ValueTask DisposeAsync() => Transport.DisposeAsync();
}
