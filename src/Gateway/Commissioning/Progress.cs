using FieldKit.Gateway.Monitoring.Views;

namespace FieldKit.Gateway.Commissioning;

/// <summary>How far the commissioning of each level has come.</summary>
internal static class Progress
{
    public static IReadOnlyList<LevelProgress> Of(Snapshot snapshot)
    {
        var levels = snapshot.Plan.Rooms.ToDictionary(room => room.Id, room => room.Level);
        var givenUp = snapshot.Plan.Positions.Where(position => position.Failed).Select(position => position.Id).ToHashSet();
        var tested = (snapshot.WalkTest?.Positions ?? []).Where(position => position.RespondedAt is not null);
        var responded = tested.Select(position => position.Id).ToHashSet();
        return
        [
            .. snapshot.Positions
                .Where(position => !givenUp.Contains(position.Id))
                .GroupBy(position => position.Room is null ? null : levels.GetValueOrDefault(position.Room))
                .Select(level => new LevelProgress(
                    level.Key,
                    level.Count(),
                    level.Count(position => position.Commissioned && position.Node is not null),
                    level.Count(position => position.State is PositionState.Awake or PositionState.Asleep or PositionState.Stale),
                    level.Count(position => responded.Contains(position.Id)))),
        ];
    }
}
