using FieldKit.Shared.Geometry;
using FieldKit.Shared.Sites;

namespace FieldKit.Testing;

/// <summary>Connectivity in open space by its definition, sharing no code with the product.</summary>
internal static class RadioWalk
{
    public static bool IsConnected(RadioRules radio, List<Position> devices) =>
        radio.Gateways.IsEmpty
            ? devices.TrueForAll(device => ReachesAll([device.At], radio, devices))
            : ReachesAll([.. radio.Gateways], radio, devices);

    private static bool ReachesAll(List<Point3> senders, RadioRules radio, List<Position> devices)
    {
        var reached = new HashSet<string>();
        for (var i = 0; i < senders.Count; i++)
        {
            var heard = devices.FindAll(device =>
                device.At.DistanceTo(senders[i]) <= radio.Range + 1e-9 && reached.Add(device.Id));
            senders.AddRange(heard.Where(device => radio.Mesh || device.Role == Role.Relay).Select(device => device.At));
        }

        return reached.Count == devices.Count;
    }
}
