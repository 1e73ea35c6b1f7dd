using FieldKit.Shared.Input;
using Microsoft.AspNetCore.WebUtilities;

namespace FieldKit.Gateway.Api;

/// <summary>An error, as RFC 9457 has it. A faulty plan lists all its errors.</summary>
internal sealed record Problem(string Type, string Title, int Status, string Detail, IReadOnlyList<InputError> Errors);

/// <summary>Answers every failure with problem details.</summary>
internal sealed partial class Problems(ILogger log)
{
    public const string MediaType = "application/problem+json";

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and var status })
            {
                await WriteAsync(context, status, "No route takes this method and path. The routes are in /openapi.json.");
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // The client has gone.
        }
        catch (Exception failure)
        {
            await AnswerAsync(context, failure);
        }
    }

    private Task AnswerAsync(HttpContext context, Exception failure)
    {
        switch (failure)
        {
            case ApiException refusal:
                return WriteAsync(context, refusal.Status, refusal.Message);
            case InputException refusal:
                return WriteAsync(context, 400, refusal.Message, refusal.Errors);
            case BadHttpRequestException refusal:
                return WriteAsync(context, refusal.StatusCode, refusal.Message);
            default:
                LogFailed(log, (context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText, failure);
                return failure is IOException
                    ? WriteAsync(context, 503, "The gateway's storage cannot answer. See /healthz.")
                    : WriteAsync(context, 500, "The gateway failed to answer. Its log has the cause.");
        }
    }

    private static Task WriteAsync(HttpContext context, int status, string detail, IReadOnlyList<InputError>? errors = null)
    {
        if (context.Response.HasStarted)
        {
            // Half an answer must not pass for a whole one.
            context.Abort();
            return Task.CompletedTask;
        }

        context.Response.StatusCode = status;
        var problem = new Problem("about:blank", ReasonPhrases.GetReasonPhrase(status), status, detail, errors ?? []);
        return context.Response.WriteAsJsonAsync(problem, ApiJson.Options, MediaType);
    }

    [LoggerMessage(LogLevel.Error, "A request to {Route} failed")]
    private static partial void LogFailed(ILogger log, string? route, Exception failure);
}
