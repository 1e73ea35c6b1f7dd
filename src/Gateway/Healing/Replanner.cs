using FieldKit.Gateway.Monitoring;
using FieldKit.Gateway.Monitoring.Views;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Radio;
using FieldKit.Shared.Schedules;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Healing;

/// <summary>Has the planner process answer a request, and believes only what the proof confirms.</summary>
internal sealed class Replanner(PlannerSettings settings)
{
    private readonly PlannerProcess _planner = new(settings);

    /// <summary>Whatever goes wrong is in the answer; only cancellation throws.</summary>
    public Task<PlannerAnswer> AnswerAsync(PlannerRequest request, CancellationToken cancel) => Task.Run(
        async () =>
        {
            try
            {
                return request.ZonesToRepair.Count > 0
                    ? await RepairAsync(request, cancel)
                    : await ScheduleAsync(request, cancel);
            }
            catch (Exception failure) when (!cancel.IsCancellationRequested)
            {
                return new PlannerAnswer(request.Id) { Fault = failure.Message };
            }
        },
        cancel);

    private static List<Watcher> Living(Layout layout, Zone zone) =>
        layout.WatchersOf(zone, position => !layout.Plan.Positions[position].Failed);

    private static int DepthUpToK(Layout layout, Zone zone)
    {
        var living = Living(layout, zone);
        return zone.K == 0 || Proof.Holds(zone, living, zone.K) ? zone.K : Proof.Depth(zone, living);
    }

    private async Task<PlannerAnswer> ScheduleAsync(PlannerRequest request, CancellationToken cancel)
    {
        // A zone that the living sensors cannot cover must not leave all the others without a schedule.
        var cutOff = RadioReport.Of(request.Plan).CutOff.ToHashSet();
        var reachable = request.Plan.Positions.Select(
            position => cutOff.Contains(position.Id) ? position with { Failed = true } : position);
        var layout = new Layout(request.Plan with { Positions = [.. reachable] });
        var needs = layout.Scene.Zones.Select(zone => DepthUpToK(layout, zone)).ToList();
        if (needs.TrueForAll(need => need == 0))
        {
            return new PlannerAnswer(request.Id);
        }

        var input = PlannerInput.WithNeeds(layout.Scene, zone => needs[zone.Index]);
        var (output, goalMet) = await _planner.RunAsync("schedule", input, cancel);
        if (!goalMet)
        {
            return new PlannerAnswer(request.Id);
        }

        var schedule = output.Schedule ?? throw new InvalidDataException("the planner's answer holds no schedule.");
        var verdict = ScheduleCheck.Of(new Scene(input), schedule);
        return verdict.IsValid
            ? new PlannerAnswer(request.Id) { Schedule = schedule.Slots > 0 ? schedule : null }
            : throw new InvalidDataException($"the planner's schedule failed the check: {verdict.Faults[0]}");
    }

    private async Task<PlannerAnswer> RepairAsync(PlannerRequest request, CancellationToken cancel)
    {
        var plan = request.Plan;
        var wanted = request.ZonesToRepair.ToHashSet();
        var input = PlannerInput.WithNeeds(new Scene(plan), zone => wanted.Contains(zone.Id) ? zone.K : 0);
        var (output, goalMet) = await _planner.RunAsync("plan", input, cancel);

        // Only the new positions are taken from the answer, and they are proven in our own plan.
        var known = plan.Positions.Select(position => position.Id).ToHashSet();
        var added = output.Positions.Where(position => !known.Contains(position.Id) && !position.Failed).ToList();
        var layout = new Layout(plan with { Positions = [.. plan.Positions, .. added] });
        var zones = layout.Scene.Zones.Where(zone => wanted.Contains(zone.Id));
        if (goalMet && zones.FirstOrDefault(zone => !Proof.Holds(zone, Living(layout, zone), zone.K + plan.Spare)) is { } holed)
        {
            throw new InvalidDataException($"the planner's repair leaves a hole in {holed.Id}.");
        }

        return new PlannerAnswer(request.Id) { Repairs = [.. added.Select(position => RepairBy(position, layout))] };
    }

    private static Repair RepairBy(Position position, Layout layout)
    {
        var index = layout.IndexOf(position.Id)!.Value;
        var place = new AddedPosition(position.Id, position.At, position.Room, layout.Watchers[index]?.Type.Id, position.Role);
        return new Repair(place, layout.Plan.CostOf(position), [.. layout.ZonesOf[index].Select(zone => zone.Id)]);
    }
}
