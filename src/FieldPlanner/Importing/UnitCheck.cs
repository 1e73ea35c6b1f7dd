using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Importing;

/// <summary>Chooses a floor plan's unit, and doubts one that makes the building absurd.</summary>
/// <param name="Across">The longer side of the plan, in its own numbers.</param>
/// <param name="RoomSide">The square root of the median room's area, if the rooms are known.</param>
internal sealed record UnitCheck(double Across, double? RoomSide)
{
    /// <summary>A few stray points far from the building do not count.</summary>
    public static UnitCheck Of(IEnumerable<Point2> points, IEnumerable<double> roomAreas)
    {
        var all = points.ToArray();
        double Spread(Func<Point2, double> axis) =>
            all.Select(axis).Order().ToArray() is { Length: > 0 } sorted
                ? sorted[^(1 + sorted.Length / 50)] - sorted[sorted.Length / 50]
                : 0;

        // Weighted by size, so that a host of columns or symbols does not pass for the rooms.
        var sides = roomAreas.Where(area => area > 0).Select(Math.Sqrt).Order().ToArray();
        var (half, sum) = (sides.Sum() / 2, 0.0);
        double? side = sides.Length == 0 ? null : sides.FirstOrDefault(each => (sum += each) >= half);
        return new UnitCheck(Math.Max(Spread(point => point.X), Spread(point => point.Y)), side);
    }

    /// <summary>The unit that gives the most ordinary building.</summary>
    public LengthUnit Likeliest => LengthUnit.All.MinBy(unit => Math.Abs(Math.Log(unit.Metres * (RoomSide / 5 ?? Across / 25))))!;

    public bool IsAbsurd(LengthUnit unit) => Across * unit.Metres is < 2 or > 20_000 || RoomSide * unit.Metres is < 0.7 or > 400
        || (RoomSide is null && Across * unit.Metres > 3000);

    /// <summary>The user's unit, else the file's unless it is absurd, else the only ordinary one.</summary>
    public LengthUnit Choose(ImportRequest request, LengthUnit? declared, bool declaredByDefault = false)
    {
        if (request.Unit is { } stated)
        {
            if (IsAbsurd(stated))
            {
                request.Notes.Say(NoteKind.Assumed, $"--units {stated.Name} is right, although the plan is then {Size(stated)}");
            }

            return stated;
        }

        if (declared is not null && !IsAbsurd(declared))
        {
            if (declaredByDefault)
            {
                request.Notes.Say(
                    NoteKind.Assumed, $"lengths are in {declared.InWords}, which makes the plan {Size(declared)} (--units)");
            }

            return declared;
        }

        if (declared is null && LengthUnit.All.Where(IsOrdinary).ToList() is [var only])
        {
            request.Notes.Say(NoteKind.Assumed, $"the file names no unit; in {only.InWords} the plan is {Size(only)} (--units)");
            return only;
        }

        var doubt = declared is null
            ? "the file names no unit"
            : $"{(declaredByDefault ? "taken in" : "the file says it is in")} {declared.InWords}, "
                + $"which makes the plan {Size(declared)}";
        var others = LengthUnit.All.Where(unit => !IsAbsurd(unit) && unit != Likeliest)
            .Select(unit => $"; in {unit.InWords} it is {Size(unit)}");
        throw request.Refusal(
            $"{doubt}. Say which is right, probably --units {Likeliest.Name} ({Size(Likeliest)}{string.Concat(others)})");
    }

    private bool IsOrdinary(LengthUnit unit) =>
        !IsAbsurd(unit) && (RoomSide is { } side ? side * unit.Metres is > 2 and < 25 : Across * unit.Metres is > 6 and < 250);

    private string Size(LengthUnit unit) =>
        Across * unit.Metres is var metres and < 10 ? $"{metres:G2} m across" : $"{Across * unit.Metres:N0} m across";
}
