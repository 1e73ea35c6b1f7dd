using System.CommandLine;

namespace FieldKit.Planner.Relays;

internal enum RelayMethod
{
    /// <summary>The spanning tree, improved by pruning and by exchanging relays and sensors.</summary>
    Exchange,

    /// <summary>Wu and Wang's spanning tree as it stands.</summary>
    Mst,
}

/// <summary>The <c>--relays</c> option of <c>plan</c>.</summary>
internal sealed class RelayOptions
{
    private readonly Option<string> method = new Option<string>("--relays")
    {
        Description = "How relays are placed: by search, or by Wu and Wang's spanning tree alone",
        DefaultValueFactory = _ => "exchange",
    }.AcceptOnlyFromAmong("exchange", "mst");

    public void AddTo(Command command) => command.Add(method);

    public RelayMethod Read(ParseResult parsed) => Enum.Parse<RelayMethod>(parsed.GetValue(method)!, ignoreCase: true);
}
