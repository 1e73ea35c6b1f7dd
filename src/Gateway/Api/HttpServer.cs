using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using FieldKit.Gateway.Configuration;
using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Security;
using FieldKit.Shared.Input;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace FieldKit.Gateway.Api;

/// <summary>Kestrel with the gateway's limits, guards and routes.</summary>
internal sealed class HttpServer(GatewaySettings settings, GatewayParts parts, ILoggerFactory logs, TimeProvider clock)
    : IAsyncDisposable
{
    public const int MostConnections = 1_024;

    private readonly TaskCompletionSource _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private WebApplication? _app;

    /// <summary>Takes the port and returns its address. Requests wait until <see cref="Open"/>.</summary>
    public async Task<Uri> StartAsync(X509Certificate2? certificate, Action<IEndpointRouteBuilder>? demoRoutes)
    {
        var app = _app = Build(certificate);
        var access = new HttpAccess(parts.Gatekeeper, clock);

        // A large site's positions are megabytes of JSON, which a phone asks for every few seconds. No body holds a secret.
        app.UseResponseCompression();
        app.Use(new Problems(logs.CreateLogger("http")).InvokeAsync);
        app.Use(new BrowserGuard(settings.Hosts).InvokeAsync);
        app.UseRoutingOfEncodedIds();
        app.Use(access.InvokeAsync);
        app.Use(async (context, next) =>
        {
            await _opened.Task.WaitAsync(context.RequestAborted);
            await next(context);
        });
        new ApiRoutes(parts, access, clock).Map(app, demoRoutes);
        try
        {
            await app.StartAsync();
            return new Uri(app.Urls.First());
        }
        catch (Exception failure) when (failure is IOException or SocketException or InvalidOperationException)
        {
            throw new InputException("--http", $"cannot listen on {settings.Http}: {failure.GetBaseException().Message}");
        }
    }

    public void Open() => _opened.SetResult();

    public async ValueTask DisposeAsync()
    {
        _opened.TrySetCanceled();
        if (_app is not null)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
            await _app.StopAsync(patience.Token);
            await _app.DisposeAsync();
        }
    }

    private WebApplication Build(X509Certificate2? certificate)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel => Configure(kestrel, certificate));
        builder.Services
            .AddSingleton(logs)
            .AddSingleton<IHostLifetime, OwnLifetime>()
            .AddRoutingCore()
            .AddResponseCompression(compression => compression.EnableForHttps = true)
            .ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions))
            .AddOpenApi(OpenApiDescription.Configure);
        return builder.Build();
    }

    private void Configure(KestrelServerOptions kestrel, X509Certificate2? certificate)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxConcurrentConnections = MostConnections;
        kestrel.Limits.MaxRequestBodySize = RequestBody.MostBytes;
        kestrel.Limits.MaxRequestBufferSize = 128 << 10;
        kestrel.Limits.RequestHeadersTimeout = TimeSpan.FromSeconds(10);
        kestrel.Listen(Address.ToListenOn(settings.Http)!, port =>
        {
            if (certificate is not null)
            {
                port.UseHttps(https =>
                {
                    https.ServerCertificate = certificate;
                    https.ServerCertificateChain = Certificates.IntermediatesIn(settings.Certificate);
                });
            }
        });
    }

    /// <summary>The command line handles Ctrl+C and SIGTERM, so that the parts stop in order.</summary>
    private sealed class OwnLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
