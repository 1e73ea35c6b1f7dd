using FieldKit.Gateway.Security;
using Microsoft.OpenApi;

namespace FieldKit.Gateway.Api;

/// <summary>Says of a route what the OpenAPI document cannot infer from its handler.</summary>
internal static class RouteDescriptions
{
    public static T Needs<T>(this T route, CredentialRole role)
        where T : IEndpointConventionBuilder => route.WithMetadata(new NeedsRole(role));

    public static RouteHandlerBuilder WithQuery(
        this RouteHandlerBuilder route, string name, JsonSchemaType type, string description, bool required = false) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            operation.Parameters ??= [];
            operation.Parameters.Add(new OpenApiParameter
            {
                Name = name,
                In = ParameterLocation.Query,
                Description = description,
                Required = required,
                Schema = new OpenApiSchema { Type = type },
            });
            return Task.CompletedTask;
        });

    public static RouteHandlerBuilder WithBody<T>(this RouteHandlerBuilder route, params string[] mediaTypes) =>
        route.AddOpenApiOperationTransformer(async (operation, context, cancel) =>
        {
            var schema = await context.GetOrCreateSchemaAsync(typeof(T), cancellationToken: cancel);
            operation.RequestBody = new OpenApiRequestBody
            {
                Content = mediaTypes.DefaultIfEmpty("application/json")
                    .ToDictionary(type => type, _ => new OpenApiMediaType { Schema = schema }),
            };
        });

    public static RouteHandlerBuilder AlsoProduces(this RouteHandlerBuilder route, string mediaType) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            var text = new OpenApiSchema { Type = JsonSchemaType.String };
            operation.Responses!["200"].Content![mediaType] = new OpenApiMediaType { Schema = text };
            return Task.CompletedTask;
        });
}
