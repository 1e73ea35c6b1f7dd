using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sight;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Mounts;

/// <summary>Where a site allows new devices. Any thread may use it.</summary>
internal sealed class MountRules
{
    private readonly Scene scene;
    private readonly BoxTree keepOut;
    private readonly BoxTree openings;
    private readonly BoxTree installed;
    private readonly BoxTree tree;

    public MountRules(Scene scene)
    {
        this.scene = scene;
        var site = scene.Site;
        keepOut = new BoxTree(site.KeepOut.Length, i => site.KeepOut[i].Bounds);
        openings = new BoxTree(site.Openings.Length, i => site.Openings[i].Bounds);
        installed = new BoxTree(site.Positions.Length, i => Box.Around(site.Positions[i].At));
        Surfaces = [.. site.Rooms.SelectMany(SurfacesOf), .. site.Mounts.SelectMany(SurfacesOf), .. Ground()];
        tree = new BoxTree(Surfaces.Count, i => Surfaces[i].Bounds);
    }

    public IReadOnlyList<Surface> Surfaces { get; }

    /// <summary>Metres between two new devices in one room; never so little that they share a point.</summary>
    public double Separation => Math.Max(scene.Site.Mounting.Separation, 1.5 * Surroundings.Fit);

    /// <summary>Places about this far apart on every surface, and every listed point.</summary>
    public List<Place> Places(double spacing) => [.. Surfaces.SelectMany(surface => surface.Places(spacing)).Distinct()];

    public List<Surface> SurfacesNear(Box box) => tree.Touching(box).ConvertAll(i => Surfaces[i]);

    /// <summary>The allowed place nearest to a point, or close to that; null if the site allows none.</summary>
    public Place? Nearest(Point3 point)
    {
        var farthest = Surfaces.Count == 0 ? 0 : tree.BoundsOf(0).Farthest(point).DistanceTo(point);
        for (var reach = 0.5; ; reach *= 4)
        {
            var places = SurfacesNear(Box.Around(point).Grown(reach))
                .Select(surface => surface.Nearest(point))
                .OfType<Place>()
                .ToList();
            var nearest = places.Count == 0 ? (Place?)null : places.MinBy(place => place.At.DistanceTo(point));
            if (nearest?.At.DistanceTo(point) <= reach || reach > farthest)
            {
                return nearest;
            }
        }
    }

    /// <summary>Whether the rules forbid new devices at both.</summary>
    public bool TooClose(Place a, Place b)
    {
        var distance = a.At.DistanceTo(b.At);
        return ReferenceEquals(a.Room, b.Room) && !(a.Listed && b.Listed)
            ? distance < Separation - 1e-9
            : (a.Listed || b.Listed) && distance <= Surroundings.Fit;
    }

    /// <summary>Each pair of the places that is too close, once, as their numbers.</summary>
    public IEnumerable<(int First, int Second)> Clashes(IReadOnlyList<Place> places)
    {
        var near = new BoxTree(places.Count, i => Box.Around(places[i].At));
        return from first in Enumerable.Range(0, places.Count)
               from second in near.Touching(Box.Around(places[first].At).Grown(Separation))
               where first < second && TooClose(places[first], places[second])
               select (first, second);
    }

    public Exclusions ExclusionsNear(Box bounds)
    {
        var (site, box) = (scene.Site, bounds.Grown(2 * Surroundings.Fit));
        return new Exclusions(
            keepOut.Touching(box).ConvertAll(i => site.KeepOut[i]),
            scene.Surroundings.ObstaclesNear(box),
            openings.Touching(box).ConvertAll(i => site.Openings[i]),
            installed);
    }

    private IEnumerable<Surface> SurfacesOf(Room room)
    {
        var rules = scene.Site.Mounting;
        var exclusions = ExclusionsNear(room.Shape.Bounds);
        var anywhere = rules.Surfaces.HasFlag(Shared.Sites.Surfaces.Anywhere);
        if (anywhere || rules.Surfaces.HasFlag(Shared.Sites.Surfaces.Ceiling))
        {
            yield return new InnerSurface(room, anywhere, rules, exclusions);
        }

        // Off a lattice, "anywhere" includes the walls.
        var fits = room.Shape.IsFlat || rules.MinHeight <= room.Shape.Height;
        if (rules.Surfaces.HasFlag(Shared.Sites.Surfaces.Walls) && fits && (!anywhere || rules.Step is not null))
        {
            yield return new WallSurface(room, rules, exclusions);
        }
    }

    /// <summary>A mount on a wall between two rooms may serve either.</summary>
    private IEnumerable<Surface> SurfacesOf(Mount mount)
    {
        var bounds = Box.Around(mount.Corners.AsSpan());
        var exclusions = ExclusionsNear(bounds);
        var rooms = mount.IsPoint
            ? scene.RoomsAt(mount.Corners[0])
            : [.. scene.ZonesNear(bounds.Grown(Surroundings.Fit)).Select(zone => zone.Room).OfType<Room>()];

        // What hangs from a ceiling does not also stand on the floor above.
        var below = rooms.FindAll(room => room.Shape.IsFlat || bounds.High.Z > room.Shape.Floor + Surroundings.Fit);
        var sides = (below.Count > 0 ? below : rooms).ConvertAll(Room? (room) => room);
        if (sides.Count == 0 || !mount.Corners.All(corner => scene.RoomsAt(corner).Count > 0))
        {
            sides.Add(null);
        }

        return sides.Select(room => new ListedSurface(mount, room, scene, exclusions));
    }

    private IEnumerable<Surface> Ground() =>
        scene.Site.Terrain is { } terrain
            ? [new GroundSurface(terrain, scene.Zones[^1], ExclusionsNear(scene.Zones[^1].Bounds.Grown(terrain.Height)))]
            : [];
}
