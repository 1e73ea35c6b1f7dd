using System.Text;
using FieldKit.Gateway.Dialects;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Observations;
using Microsoft.Extensions.Time.Testing;

namespace FieldKit.Gateway.Tests.Dialects;

/// <summary>The dialects of the site "lab", on a clock of their own.</summary>
internal sealed class Ear
{
    public Ear(DialectSettings? settings = null, params string[] fitted)
    {
        Dialects = new DialectSet(settings ?? new DialectSettings(), new Topics("lab"), Clock, Sent.Add);
        Dialects.Fit(fitted);
    }

    public FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2026, 3, 2, 9, 0, 0, TimeSpan.Zero));

    public DialectSet Dialects { get; }

    public List<Outgoing> Sent { get; } = [];

    public static Ear Fitted(params string[] nodes) => new(null, nodes);

    public bool Knows(string topic, string payload) =>
        Dialects.Read(new Message(topic, Encoding.UTF8.GetBytes(payload))) is not null;

    public List<Observation> Hear(string topic, string payload, bool history = false, string? sender = null) =>
        Dialects.Read(new Message(topic, Encoding.UTF8.GetBytes(payload)) { History = history, Sender = sender }) ?? [];

    public T One<T>(string topic, string payload) => Assert.Single(Hear(topic, payload).OfType<T>());

    public Reading Reading(string topic, string payload) => One<Reading>(topic, payload);
}
