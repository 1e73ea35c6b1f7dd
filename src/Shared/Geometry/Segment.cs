namespace FieldKit.Shared.Geometry;

/// <summary>A straight edge on the floor plan.</summary>
internal readonly record struct Segment(Point2 From, Point2 To)
{
    public Point2 Direction => To - From;

    public double Length => Direction.Length;

    public Point2 At(double share) => From + Direction * share;

    public Point2 Nearest(Point2 point)
    {
        var squared = Direction.Dot(Direction);
        return squared == 0 ? From : At(Math.Clamp((point - From).Dot(Direction) / squared, 0, 1));
    }

    public double DistanceTo(Point2 point) => point.DistanceTo(Nearest(point));

    /// <summary>The share of the way along this segment at which the other meets it; null if apart or parallel.</summary>
    public double? Meets(Segment other)
    {
        const double Slack = 1e-9;
        var determinant = Direction.Cross(other.Direction);
        if (determinant == 0)
        {
            return null;
        }

        var along = (other.From - From).Cross(other.Direction) / determinant;
        var alongOther = (other.From - From).Cross(Direction) / determinant;
        return along is >= 0 and <= 1 && alongOther is >= -Slack and <= 1 + Slack ? along : null;
    }
}
