using System.Security.Cryptography;
using System.Text;
using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Saved;
using FieldKit.Gateway.Storage;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Hosting;

/// <summary>The plan and the monitor's state in the store: what a restart resumes from.</summary>
internal sealed class KeptState(Store store)
{
    private const string Kind = "gateway";
    private const string MonitorKey = "monitor";
    private const string GivenPlanKey = "given-plan";

    /// <summary>What a gateway watches until it is given a plan.</summary>
    private static readonly Site NoPlan = new() { Sensors = [new SensorType("none", 1)] };

    /// <summary>What could not be resumed.</summary>
    public string? Fault { get; private set; }

    /// <summary>Completes when all that was saved so far is synced.</summary>
    public Task Synced { get; private set; } = Task.CompletedTask;

    public static bool IsPlan(Site site) => site.Rooms.Length + site.Targets.Length > 0 || site.Terrain is not null;

    public Site ReadPlan()
    {
        try
        {
            return store.ReadPlan() is { } json ? SiteDocument.Parse(Encoding.UTF8.GetBytes(json), "the stored plan") : NoPlan;
        }
        catch (InputException damage)
        {
            Fault = $"The stored plan cannot be read, so nothing is watched until one is given: {damage.Errors[0].Cause}";
            return NoPlan;
        }
    }

    public SavedState? ReadState()
    {
        try
        {
            return store.State(Kind, MonitorKey) is { } json ? SavedState.FromBytes(Encoding.UTF8.GetBytes(json)) : null;
        }
        catch (InvalidDataException damage)
        {
            Fault = $"The monitor's saved state cannot be read; check the fittings and alarms: {damage.Message}";
            return null;
        }
    }

    /// <summary>Whether the last start with <c>--plan</c> gave this plan. If so, what was changed since then stands.</summary>
    public bool WasGiven(Site plan) => Fault is null && store.State(Kind, GivenPlanKey) == Digest(plan);

    public void RememberGiven(Site plan) => Synced = store.Save(new StateChange(Kind, GivenPlanKey, Digest(plan)));

    public void Save(SavedState state) => Synced = store.Save(ChangeOf(state));

    /// <summary>A plan and the state that goes with it are kept in one step.</summary>
    public void Save(MonitorOutput output, string source)
    {
        if (output.Plan is { } plan)
        {
            Synced = store.SavePlan(SiteDocument.ToJson(plan), source, output.State is null ? [] : [ChangeOf(output.State)]);
            Fault = null;
        }
        else if (output.State is { } state)
        {
            Save(state);
        }
        else if (Synced.IsCanceled)
        {
            // The store holds a change that it had no room for, and writes it with the next.
            Synced = store.Save();
        }
    }

    private static StateChange ChangeOf(SavedState state) => new(Kind, MonitorKey, Encoding.UTF8.GetString(state.ToBytes()));

    private static string Digest(Site plan)
    {
        var json = Encoding.UTF8.GetBytes(SiteDocument.ToJson(plan with { Result = null }));
        return $"\"{Convert.ToHexStringLower(SHA256.HashData(json))}\"";
    }
}
