using FieldKit.Planner.Mounts;
using FieldKit.Shared.Coverage;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Placement;

/// <summary>A sensor that a plan adds.</summary>
internal readonly record struct Device(Place Place, SensorType Type)
{
    public static double CostOf(IEnumerable<Device> devices) => devices.Sum(device => device.Type.Cost);

    public Watcher In(Scene scene) => scene.Place(Place.At, Type, Place.Room);
}
