using FieldKit.Gateway.Monitoring.Commands;
using Microsoft.Extensions.Hosting.Systemd;

namespace FieldKit.Gateway.Hosting;

/// <summary>
/// What the monitor's thread does about once a second: it feeds systemd's watchdog, and collects the parts' faults.
/// </summary>
internal sealed class Rounds(Inbox inbox, ISystemdNotifier systemd, TimeProvider clock)
{
    private static readonly TimeSpan Every = TimeSpan.FromSeconds(0.5);
    private static readonly ServiceState Alive = new("WATCHDOG=1");

    private readonly List<(string Id, Func<string?> Ask)> _parts = [];
    private readonly Dictionary<string, string?> _shown = [];
    private long? _last;

    /// <summary>Shows a part's fault under the id for as long as it has one.</summary>
    public void Watch(string id, Func<string?> fault) => _parts.Add((id, fault));

    public void MakeIfDue()
    {
        if (_last is { } last && clock.GetElapsedTime(last) < Every)
        {
            return;
        }

        _last = clock.GetTimestamp();
        systemd.Notify(Alive);
        foreach (var (id, ask) in _parts)
        {
            var fault = ask() is { Length: > 0 } text ? text : null;
            if (fault != _shown.GetValueOrDefault(id))
            {
                _shown[id] = fault;
                _ = inbox.ExecuteAsync(new SetFault(id, fault));
            }
        }
    }
}
