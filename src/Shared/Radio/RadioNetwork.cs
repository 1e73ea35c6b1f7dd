using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Shared.Radio;

/// <summary>
/// Which stations hear each other. Links are worked out when first asked for and then kept, so asking again for
/// another awake set is cheap. Thread-safe.
/// </summary>
internal sealed class RadioNetwork
{
    private const double Tolerance = 1e-9;

    private readonly Site site;
    private readonly RadioRules rules;

    /// <summary>The stations, followed by the gateways.</summary>
    private readonly Station[] ends;

    private readonly Walls?[] walls;
    private readonly int[]?[] neighbours;
    private readonly bool[] hearsGateway;
    private readonly ILookup<(long, long), int> squares;

    /// <summary>The network of a site with <c>radio</c>. A station's index is that of its position.</summary>
    public RadioNetwork(Site site)
        : this(site, [.. site.Positions.Select(position => StationOf(site, position))])
    {
    }

    public RadioNetwork(Site site, IReadOnlyList<Station> stations)
    {
        this.site = site;
        rules = site.Radio ?? throw new ArgumentException("The site has no radio rules.", nameof(site));
        Count = stations.Count;
        ends = [.. stations, .. rules.Gateways.Select(at => new Station(at, null, Forwards: true))];
        walls = new Walls?[ends.Length];
        neighbours = new int[]?[Count];
        squares = Enumerable.Range(0, Count).ToLookup(station => SquareOf(ends[station].At));
        hearsGateway = new bool[Count];
        for (var gateway = Count; gateway < ends.Length; gateway++)
        {
            foreach (var station in Near(gateway))
            {
                hearsGateway[station] = hearsGateway[station] || Links(station, gateway);
            }
        }
    }

    public int Count { get; }

    public bool HasGateways => ends.Length > Count;

    public static Station StationOf(Site site, Position position) =>
        new(position.At, position.Room, position.Role == Role.Relay || site.Radio?.Mesh != false);

    public bool Forwards(int station) => ends[station].Forwards;

    public bool HearsGateway(int station) => hearsGateway[station];

    /// <summary>The nearest gateway that the station has a link to.</summary>
    public Point3? GatewayOf(int station) => Enumerable.Range(Count, ends.Length - Count)
        .Where(gateway => Links(station, gateway))
        .Select(gateway => (Point3?)ends[gateway].At)
        .MinBy(at => at!.Value.DistanceTo(ends[station].At));

    public bool Links(int a, int b)
    {
        var slack = rules.Range + Tolerance - ends[a].At.DistanceTo(ends[b].At);
        return slack >= 0
            && (rules.WallLoss == 0 || WallsOf(Math.Min(a, b)).AreAtMost(slack / rules.WallLoss, WallsOf(Math.Max(a, b))));
    }

    /// <summary>
    /// The stations linked to this one, less those links that no route needs: between two that both hear a gateway,
    /// or two that do not forward. That keeps a long-range star sparse. Do not change the array.
    /// </summary>
    public int[] Neighbours(int station) => neighbours[station] ??=
    [
        .. Near(station).Where(other => other != station
            && !(hearsGateway[station] && hearsGateway[other])
            && (Forwards(station) || Forwards(other))
            && Links(station, other)),
    ];

    /// <summary>Who reaches whom when only these stations are on.</summary>
    public RadioReach Reach(Func<int, bool> isOn) => new(this, [.. Enumerable.Range(0, Count).Select(isOn)]);

    private Walls WallsOf(int end) => walls[end] ??= new Walls(site, ends[end], rules.Range);

    private (long X, long Y) SquareOf(Point3 at) =>
        ((long)Math.Floor(at.X / (rules.Range + 2 * Tolerance)), (long)Math.Floor(at.Y / (rules.Range + 2 * Tolerance)));

    private IEnumerable<int> Near(int end)
    {
        var (x, y) = SquareOf(ends[end].At);
        return Enumerable.Range(0, 9).SelectMany(square => squares[(x - 1 + square % 3, y - 1 + square / 3)]);
    }
}
