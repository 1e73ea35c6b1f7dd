using System.Text.Json.Serialization.Metadata;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Security;
using FieldKit.Shared.Geometry;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace FieldKit.Gateway.Api;

/// <summary>Shapes <c>/openapi.json</c>, which is generated from the routes and the records that they return.</summary>
internal static class OpenApiDescription
{
    private const string TokenScheme = "token";

    public static void Configure(OpenApiOptions options)
    {
        options.ShouldInclude = route => route.ActionDescriptor.EndpointMetadata.OfType<EndpointSummaryAttribute>().Any();
        options.CreateSchemaReferenceId = NameOf;
        options.AddDocumentTransformer((document, _, _) => Done(() => Describe(document)));
        options.AddSchemaTransformer((schema, context, _) => Done(() => Describe(schema, context.JsonTypeInfo.Type)));
        options.AddOperationTransformer(DescribeAsync);
    }

    private static Task Done(Action describe)
    {
        describe();
        return Task.CompletedTask;
    }

    private static string? NameOf(JsonTypeInfo type) =>
        (Nullable.GetUnderlyingType(type.Type) ?? type.Type).IsEnum
            ? null
            : OpenApiOptions.CreateDefaultSchemaReferenceId(type)?.Replace("FreshOf", "Fresh", StringComparison.Ordinal);

    private static void Describe(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo
        {
            Title = "FieldKit gateway",
            Version = "1",
            Description = "Live sensor coverage and heat of one building. FieldKit is not a certified fire alarm.",
        };
        document.Servers = [];
        document.Tags?.Clear();
        document.AddComponent<IOpenApiSecurityScheme>(
            TokenScheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
    }

    private static void Describe(OpenApiSchema schema, Type type)
    {
        var plain = Nullable.GetUnderlyingType(type) ?? type;
        var orNull = plain == type ? default : JsonSchemaType.Null;
        if (plain == typeof(DateTimeOffset))
        {
            (schema.Type, schema.Format) = (JsonSchemaType.String | orNull, "date-time");
        }
        else if (plain == typeof(Point3))
        {
            (schema.Type, schema.MinItems, schema.MaxItems) = (JsonSchemaType.Array | orNull, 3, 3);
            schema.Items = new OpenApiSchema { Type = JsonSchemaType.Number };
        }
        else if (type.IsAssignableTo(typeof(IEnumerable<Point3>)))
        {
            var point = new OpenApiSchema();
            Describe(point, typeof(Point3));
            schema.Items = point;
        }
        else if (type == typeof(MonitorEvent))
        {
            schema.Required!.Add("id");
        }
        else if (schema.Properties is { Count: > 0 } fields && !type.Name.EndsWith("Request", StringComparison.Ordinal))
        {
            // An answer has every field, if only as null.
            schema.Required = fields.Keys.ToHashSet();
        }
    }

    private static async Task DescribeAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancel)
    {
        var document = context.Document!;
        document.AddComponent<IOpenApiSchema>(
            nameof(Problem), await context.GetOrCreateSchemaAsync(typeof(Problem), cancellationToken: cancel));
        operation.Tags = null;
        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "A refusal; 503 when the monitor has stalled or the disk cannot keep a change",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [Problems.MediaType] = new() { Schema = new OpenApiSchemaReference(nameof(Problem), document) },
            },
        };
        var route = context.Description;
        if (HttpAccess.Needed(route.ActionDescriptor.EndpointMetadata, route.HttpMethod!) is { } role)
        {
            operation.Description = $"Needs the role {ApiJson.NameOf(role)}.";
            operation.Security =
                [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(TokenScheme, document)] = [] }];
        }
    }
}
