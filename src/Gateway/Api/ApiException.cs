namespace FieldKit.Gateway.Api;

/// <summary>A request that is refused. <see cref="Problems"/> turns it into the answer.</summary>
internal sealed class ApiException(int status, string detail) : Exception(detail)
{
    public int Status => status;

    public static ApiException NotFound(string kind, string id) => new(404, $"There is no {kind} '{id}'.");
}
