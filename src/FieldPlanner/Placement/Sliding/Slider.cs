using FieldKit.Planner.Mounts;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Placement.Sliding;

/// <summary>A sensor that is free to move on its surface.</summary>
internal readonly record struct Slider(Point3 At, Surface Surface, SensorType Type)
{
    public double Radius => Part.RadiusOf(Type, Surface);

    public static Slider Of(Device device) => new(device.Place.At, device.Place.Surface!, device.Type);

    public static double CostOf(IEnumerable<Slider> sliders) => sliders.Sum(slider => slider.Type.Cost);

    /// <summary>The range at which it covers only this share of its radius on the floor plan.</summary>
    public double RangeAt(double share) => Math.Sqrt(Type.Range * Type.Range - Radius * Radius * (1 - share * share));

    public Slider MovedTo(Point3 point) => this with { At = Surface.Project(point) };
}
