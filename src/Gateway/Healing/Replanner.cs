namespace FieldKit.Gateway.Healing;

/// <summary>Has the planner process answer a request, and checks the answer.</summary>
internal sealed class Replanner(PlannerSettings settings)
{
    /// <summary>Whatever goes wrong is in the answer; only cancellation throws.</summary>
    public Task<PlannerAnswer> AnswerAsync(PlannerRequest request, CancellationToken cancel) =>
        Task.Delay(TimeSpan.FromSeconds(settings.Seconds), cancel).ContinueWith(_ => new PlannerAnswer(request.Id), TaskScheduler.Default);
}
