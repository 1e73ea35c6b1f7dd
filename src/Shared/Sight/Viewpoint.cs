using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Terrain;

namespace FieldKit.Shared.Sight;

/// <summary>An eye in its surroundings. It chooses the faces that can stand between it and a zone.</summary>
/// <param name="At">The eye.</param>
/// <param name="Reach">A box around all that is in range.</param>
/// <param name="Enclosure">The rooms, openings and obstacles around it.</param>
/// <param name="Home">The room or opening that it is in; null in open space.</param>
/// <param name="Ground">The terrain, if it blocks sight.</param>
internal sealed record Viewpoint(Point3 At, Box Reach, Enclosure Enclosure, Enclosure.Space? Home, HeightGrid? Ground)
{
    /// <summary>The view of one room's inside.</summary>
    public View Into(Zone zone)
    {
        var bounds = zone.Bounds;
        if (!Reach.Touches(bounds) || Enclosure.Room(zone.Index) is not { } room)
        {
            return View.Blind;
        }

        var within = Reach.Intersection(bounds.Union(Box.Around(At))).Grown(Eye.Lift);
        var shadows = Cast(Enclosure.ObstacleFacesNear(within), within);
        if (room == Home)
        {
            // Sight can leave a room and come back only if the room is not convex.
            var walls = room.Shape.Footprint.IsConvex ? [] : WallsAround(room, within);
            return Toward(bounds, shadows.Concat(Cast(walls, within)));
        }

        // An eye inside a room that overlaps its own is not a sensor of that room.
        var reachable = Home?.Reachable(within) ?? [];
        if (!reachable.Contains(room) || (room.Shape.Contains(At) && Enclosure.OpeningAt(At, 0) is null))
        {
            return View.Blind;
        }

        var exits = Cast(reachable.SelectMany(space => space.Faces), within);
        var entries = Cast(room.Faces.Select(face => face.Flipped), within, hidesOwnFace: true);
        return Toward(bounds, entries.Concat(exits).Concat(shadows));
    }

    /// <summary>The view of targets in its own room or elsewhere, or of the terrain itself.</summary>
    public View Around(bool ofGround, bool atHome)
    {
        var shadows = Cast(Enclosure.ObstacleFacesNear(Reach), Reach);
        if (Home is not null)
        {
            shadows = shadows.Concat(
                Cast(atHome ? WallsAround(Home, Reach) : Home.Reachable(Reach).SelectMany(space => space.Faces), Reach));
        }

        if (Ground is not null)
        {
            // A line that goes underground and ends on the surface leaves by a slope turned away, and those are few.
            var slopes = GroundFaces.Near(Ground, Reach, At, inFront: !ofGround);
            shadows = shadows.Concat(
                Cast(ofGround ? slopes.Select(face => face.Flipped) : slopes, Reach, hidesOwnFace: ofGround));
        }

        return new View(Box.Around(At), [.. shadows]);
    }

    /// <summary>The walls of an overlapping room would block sight within this one, which is then taken as closed.</summary>
    private static IEnumerable<Face> WallsAround(Enclosure.Space home, Box within)
    {
        var reachable = home.Reachable(within);
        return home.IsRoom && (reachable.Count == 1 || home.Overlaps)
            ? home.ClosedFaces
            : reachable.SelectMany(space => space.Faces);
    }

    private IEnumerable<Shadow> Cast(IEnumerable<Face> faces, Box within, bool hidesOwnFace = false) =>
        faces
            .Where(face => face.Faces(At) && face.Polygon.Bounds.Touches(within))
            .Select(face => new Shadow(At, face, hidesOwnFace));

    private View Toward(Box bounds, IEnumerable<Shadow> shadows)
    {
        var room = Cell.Of(bounds);
        Shadow[] falling = [.. shadows.Where(shadow => shadow.Of(room) != Visibility.Clear || shadow.HidesOwnFace)];
        return falling.Length == 0 ? View.Open : new View(Box.Around(At), falling);
    }
}
