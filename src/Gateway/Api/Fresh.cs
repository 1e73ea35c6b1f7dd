using System.Text.Json.Serialization.Metadata;
using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Api;

/// <summary>An answer with its freshness. In JSON the answer's own fields stand beside these.</summary>
internal sealed record Fresh<T>(long Revision, DateTimeOffset AsOf, double ValidForS, T Answer)
    where T : class;

internal static class Fresh
{
    public static Fresh<T> Of<T>(Snapshot snapshot, T answer)
        where T : class => new(snapshot.Revision, snapshot.AsOf, LiveState.ValidFor.TotalSeconds, answer);

    /// <summary>Answers from the latest snapshot.</summary>
    /// <exception cref="ApiException">The monitor has stalled.</exception>
    public static Fresh<T> Answer<T>(this LiveState live, Func<Snapshot, T> read)
        where T : class
    {
        var snapshot = live.Snapshot;
        return live.IsFresh(snapshot) ? Of(snapshot, read(snapshot)) : throw Stalled(snapshot);
    }

    public static ApiException Stalled(Snapshot last) =>
        new(503, $"The monitor has stalled: nothing is known since {ApiJson.Format(last.AsOf)}. Treat every zone as blind.");

    /// <summary>Lifts the answer's fields in the type's contract, so that the OpenAPI schema follows too.</summary>
    public static void Flatten(JsonTypeInfo type)
    {
        if (!type.Type.IsGenericType || type.Type.GetGenericTypeDefinition() != typeof(Fresh<>))
        {
            return;
        }

        var answer = type.Properties[^1];
        type.Properties.Remove(answer);
        foreach (var field in type.Options.GetTypeInfo(answer.PropertyType).Properties)
        {
            var lifted = type.CreateJsonPropertyInfo(field.PropertyType, field.Name);
            lifted.Get = fresh => field.Get!(answer.Get!(fresh)!);
            lifted.IsGetNullable = field.IsGetNullable;
            lifted.IsSetNullable = field.IsGetNullable;
            type.Properties.Add(lifted);
        }
    }
}
