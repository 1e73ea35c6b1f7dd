using FieldKit.Planner.Mounts;
using FieldKit.Planner.Placement;
using FieldKit.Planner.SetCover;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Papers;

/// <summary>
/// A site as the papers see it: a row for each sample that is still short, a column for each sensor that could help.
/// </summary>
internal sealed class SampledSite
{
    private const int CandidatesAtATime = 2048;

    /// <summary>Leaves the conflicts out; <see cref="AddConflicts"/> adds them.</summary>
    public SampledSite(PlacementTask task, IEnumerable<Sample> samples, IEnumerable<Device> candidates, double grid)
    {
        foreach (var (sample, need) in StillShort(task, samples))
        {
            Problem.AddRow(need);
            Samples.Add(sample);
        }

        Point3[] points = [.. Samples.Select(sample => sample.At)];
        var tree = new BoxTree(points.Length, row => new Box(points[row], points[row]));
        foreach (var batch in candidates.Chunk(CandidatesAtATime))
        {
            var covered = new int[batch.Length][];
            Parallel.For(0, batch.Length, index =>
            {
                var (watcher, near) = (batch[index].In(task.Scene), new List<int>());
                tree.Collect(watcher.Reach, near);
                covered[index] = [.. near.Where(row => Samples[row].IsCoveredBy(watcher))];
            });
            foreach (var (device, rows) in batch.Zip(covered).Where(pair => pair.Second.Length > 0))
            {
                Problem.AddColumn(device.Type.Cost, rows);
                Devices.Add(device);
            }

            Spacings.CheckPairs(Problem.Entries, grid);
        }
    }

    public CoverProblem Problem { get; } = new();

    /// <summary>By row.</summary>
    public List<Sample> Samples { get; } = [];

    /// <summary>By column.</summary>
    public List<Device> Devices { get; } = [];

    public static SampledSite OnGrid(PlacementTask task, Spacings spacings, PaperSettings settings)
    {
        var samples = task.Scene.Zones.Where(zone => task.Needs(zone) > 0).SelectMany(zone =>
            settings.Shrink
                ? SampleGrid.Centres(zone, spacings.Grid)
                : SampleGrid.Vertices(zone, spacings.Grid, settings.GridOffset));
        var site = new SampledSite(task, samples, EveryTypeAt(task, task.Mounts.Places(spacings.Places)), spacings.Grid);
        site.AddConflicts(task.Mounts, spacings.Grid);
        return site;
    }

    /// <summary>The samples that the installed sensors leave short, and by how many.</summary>
    public static IEnumerable<(Sample Sample, int Need)> StillShort(PlacementTask task, IEnumerable<Sample> samples)
    {
        var installed = task.Scene.WatchersByZone(task.Installed);
        return samples
            .Select(sample =>
                (Sample: sample, Need: task.Needs(sample.Zone) - installed[sample.Zone.Index].Count(sample.IsCoveredBy)))
            .Where(pair => pair.Need > 0);
    }

    public static IEnumerable<Device> EveryTypeAt(PlacementTask task, IEnumerable<Place> places) =>
        places.SelectMany(place => task.Scene.Site.Sensors.Select(type => new Device(place, type)));

    /// <summary>Two types at one place are too close, like any others within the separation.</summary>
    public void AddConflicts(MountRules mounts, double grid)
    {
        foreach (var (first, second) in mounts.Clashes(Devices.ConvertAll(device => device.Place)))
        {
            Problem.AddConflict(first, second);
            Spacings.CheckPairs(Problem.Entries + Problem.Conflicts, grid);
        }
    }
}
