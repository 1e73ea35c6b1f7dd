using FieldKit.Gateway.Observations;

namespace FieldKit.Gateway.Dialects;

/// <summary>Turns one firmware's messages into observations. It does no I/O.</summary>
internal interface IDialect
{
    /// <summary>What to subscribe to on an outside broker.</summary>
    IEnumerable<string> Filters { get; }

    /// <summary>Adds what the message says to <paramref name="heard"/>. False when the topic is not this dialect's.</summary>
    bool Read(Message message, List<Observation> heard);

    /// <summary>The node whose readings come on that topic, where the topic alone tells.</summary>
    string? NodeOf(string topic) => null;
}
