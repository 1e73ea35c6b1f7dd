using System.Globalization;
using System.Text.Json;
using FieldKit.Gateway.Duties;
using FieldKit.Gateway.Mqtt;

namespace FieldKit.Gateway.Dialects;

/// <summary>One Tasmota node's duty, as its own commands. The duty is pending until the node has echoed them.</summary>
internal sealed class TasmotaDuty
{
    private const string DeepSleepTime = "DeepSleepTime";
    private const string TelePeriod = "TelePeriod";
    private const int MostRepeats = 3;

    /// <summary>The value that each unanswered command was sent with.</summary>
    private readonly Dictionary<string, int> _pending = [];
    private int _repeats;

    /// <summary>How long it was last told to sleep; null while it is to sense.</summary>
    public double? SleepSeconds { get; private set; }

    public bool IsPending => _pending.Count > 0;

    public void Order(string topic, Duty duty, Action<Outgoing> send)
    {
        _pending.Clear();
        _repeats = 0;

        // Tasmota ignores a sleep of 10 s or less, and a period outside 10 to 3,600 s.
        _pending[DeepSleepTime] = duty.Sense ? 0 : (int)Math.Clamp(Math.Round(duty.Seconds), 11, 86_400);
        SleepSeconds = duty.Sense ? null : _pending[DeepSleepTime];
        if (duty.Sense)
        {
            _pending[TelePeriod] = (int)Math.Clamp(Math.Round(duty.Seconds), 10, 3600);
        }
        else
        {
            send(Cleared(topic));
        }

        SendPending(topic, send);
    }

    /// <summary>
    /// Sends an unanswered order again: Tasmota says Online before it subscribes, so it may miss a prompt answer. It is
    /// always the monitor's latest order, so a repeated sleep is still one that the monitor reckons with.
    /// </summary>
    public void Repeat(string topic, Action<Outgoing> send)
    {
        if (IsPending && _repeats++ < (SleepSeconds is null ? MostRepeats : 1))
        {
            SendPending(topic, send);
        }
    }

    /// <summary>Whether this answer is the last that the duty waited for.</summary>
    public bool IsConfirmedBy(string topic, JsonElement answer, Action<Outgoing> send)
    {
        // A build without deep sleep does not know the command, and is awake all the same.
        var neverSleeps = SleepSeconds is null && answer.At("Command").AsText() == "Unknown";
        var answered = _pending
            .Where(command => answer.At(command.Key).AsNumber() == command.Value || (neverSleeps && command.Key == DeepSleepTime))
            .Select(command => command.Key)
            .ToList();
        answered.ForEach(command => _pending.Remove(command));
        if (SleepSeconds is null && answered.Contains(DeepSleepTime))
        {
            send(Cleared(topic));
        }

        return answered.Count > 0 && !IsPending;
    }

    private static Outgoing Cleared(string topic) => new($"cmnd/{topic}/{DeepSleepTime}", "", Retain: true);

    /// <summary>Only the 0 is retained: a sleeping node finds it at its next wake, and stays up.</summary>
    private void SendPending(string topic, Action<Outgoing> send)
    {
        foreach (var (command, value) in _pending.OrderBy(command => command.Key, StringComparer.Ordinal))
        {
            send(new Outgoing($"cmnd/{topic}/{command}", value.ToString(CultureInfo.InvariantCulture), Retain: value == 0));
        }
    }
}
