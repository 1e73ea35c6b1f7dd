using FieldKit.Shared.Coverage;
using FieldKit.Shared.Geometry;

namespace FieldKit.Shared.Sight;

/// <summary>Rooms, openings and obstacles as the faces that block sight. Faces are made when first asked for.</summary>
internal sealed class Enclosure
{
    private readonly BoxTree spaceTree;
    private readonly BoxTree obstacleTree;
    private readonly Prism[] obstacles;
    private readonly Face[]?[] obstacleFaces;
    private readonly Space[] spaces;
    private readonly Dictionary<int, Space> rooms = [];

    /// <param name="rooms">Each with its place in the site's list.</param>
    /// <param name="openings">Where walls and floors are absent.</param>
    /// <param name="obstacles">What is solid.</param>
    public Enclosure(IEnumerable<(int Index, Prism Shape)> rooms, IEnumerable<Prism> openings, IEnumerable<Prism> obstacles)
    {
        foreach (var (index, shape) in rooms)
        {
            this.rooms[index] = new Space(shape, index, this);
        }

        spaces = [.. this.rooms.Values, .. openings.Select(opening => new Space(opening, room: null, this))];
        spaceTree = new BoxTree(spaces.Length, i => spaces[i].Bounds);
        this.obstacles = [.. obstacles];
        obstacleTree = new BoxTree(this.obstacles.Length, i => this.obstacles[i].Bounds);
        obstacleFaces = new Face[this.obstacles.Length][];
    }

    /// <summary>The room at this place in the site's list; null if it belongs to another enclosure.</summary>
    public Space? Room(int index) => rooms.GetValueOrDefault(index);

    public Space? OpeningAt(Point3 point, double margin) =>
        SpacesNear(Box.Around(point).Grown(margin)).FirstOrDefault(space => !space.IsRoom && space.Shape.Contains(point, margin));

    public IEnumerable<Space> SpacesNear(Box box) => spaceTree.Touching(box).Select(i => spaces[i]);

    public List<Prism> ObstaclesNear(Box box) =>
        obstacles.Length == 0 ? [] : obstacleTree.Touching(box).ConvertAll(i => obstacles[i]);

    public IEnumerable<Face> ObstacleFacesNear(Box box) =>
        obstacles.Length == 0
            ? []
            : obstacleTree
                .Touching(box)
                .SelectMany(i => obstacleFaces[i] ??= [.. PrismFaces.Closed(obstacles[i]).Select(face => face.Flipped)]);

    /// <summary>A room or an opening: somewhere that a line of sight may run.</summary>
    internal sealed class Space(Prism shape, int? room, Enclosure enclosure)
    {
        private Space[]? joined;
        private Face[]? closedFaces;
        private Face[]? faces;
        private object? overlaps;

        public Prism Shape => shape;

        /// <summary>Its place in the site's list of rooms; null for an opening.</summary>
        public int? Room => room;

        public bool IsRoom => room is not null;

        public Box Bounds { get; } = shape.Bounds.Grown(PrismFaces.Touch);

        /// <summary>The spaces that sight might pass into. Two rooms are never joined directly.</summary>
        public Space[] Joined =>
            joined ??= [.. enclosure.SpacesNear(Bounds).Where(other => other != this && !(IsRoom && other.IsRoom))];

        /// <summary>Its faces as if it had no openings.</summary>
        public Face[] ClosedFaces => closedFaces ??= PrismFaces.Closed(shape);

        public Face[] Faces =>
            faces ??= IsRoom
                ? PrismFaces.OfRoom(shape, [.. Joined.Select(other => other.Shape)])
                : PrismFaces.OfOpening(shape, [.. Joined.Select(other => other.Shape)]);

        /// <summary>Whether another room shares some of its volume, so that that room's walls stand inside it.</summary>
        public bool Overlaps => (bool)(overlaps ??= FindOverlap());

        /// <summary>Itself, and what can be got to through openings without leaving the box.</summary>
        public List<Space> Reachable(Box within)
        {
            var found = new List<Space> { this };
            for (var i = 0; i < found.Count; i++)
            {
                found.AddRange([.. found[i].Joined.Where(next => next.Bounds.Touches(within) && !found.Contains(next))]);
            }

            return found;
        }

        private bool FindOverlap()
        {
            var others = enclosure.SpacesNear(Bounds).Where(other => other.IsRoom && other != this).Select(other => other.Shape);
            return Partition.Of(shape, [.. others]).Sum(cell => cell.Measure) < shape.Footprint.Area * shape.Height * (1 - 1e-9);
        }
    }
}
