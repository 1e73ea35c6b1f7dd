using System.Collections.Immutable;
using FieldKit.Shared.Drawing;
using FieldKit.Shared.Sites;

namespace FieldKit.Gateway.Pages;

/// <summary>What is on a level, by id. <paramref name="Names"/> holds the rooms that have a name besides their id.</summary>
internal sealed record LevelIndex(string Name, string[] Zones, string[] Positions, Dictionary<string, string> Names);

internal sealed record MapIndex(string Site, LevelIndex[] Levels);

/// <summary>The maps of one version of the plan, each drawn when it is first asked for.</summary>
internal sealed class SiteMaps
{
    private readonly ImmutableArray<Lazy<string>> drawings;

    public SiteMaps(Site site)
    {
        var levels = Levels.Of(site);
        drawings = [.. levels.Select(level => new Lazy<string>(() => new LevelDrawing(level).Draw().ToString()))];
        Index = new MapIndex(site.Name, [.. levels.Select(IndexOf)]);
    }

    public MapIndex Index { get; }

    public string? Draw(int level) => drawings.ElementAtOrDefault(level)?.Value;

    private static LevelIndex IndexOf(Level level) => new(
        level.Name,
        [.. level.ZoneIds],
        [.. level.Positions.Select(position => position.Id)],
        level.Rooms.Where(room => room.Name is not null).ToDictionary(room => room.Id, room => room.Name!));
}
