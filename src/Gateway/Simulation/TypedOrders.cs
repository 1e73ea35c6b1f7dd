namespace FieldKit.Gateway.Simulation;

/// <summary>Lets whoever sits at the terminal, or a script on standard input, act on a simulated building.</summary>
internal static class TypedOrders
{
    public const string Usage = "Type: fail POSITION, repair POSITION, warm POSITION, fire ROOM or out ROOM.";

    /// <summary>Reads on a thread of its own until the input ends.</summary>
    public static void Follow(SimulatedBuilding building, TextWriter output) => new Thread(() =>
    {
        while (NextLine() is { } line)
        {
            if (line.Trim().Length > 0)
            {
                output.WriteLine(CarryOut(line, building));
            }
        }
    })
    { IsBackground = true }.Start();

    /// <summary>Returns what to tell the user.</summary>
    private static string CarryOut(string line, SimulatedBuilding building)
    {
        if (line.Trim().Split(' ', 2, StringSplitOptions.TrimEntries) is not [var verb, var id])
        {
            return Usage;
        }

        var (noNode, noRoom) = ($"No node is simulated at a position '{id}'.", $"There is no room '{id}'.");
        return verb.ToLowerInvariant() switch
        {
            "fail" => building.Fail(id) ? $"{id} has lost its power." : noNode,
            "repair" => building.Repair(id) ? $"{id} is running." : noNode,
            "warm" => building.Warm(id) ? $"A hand warms {id}." : noNode,
            "fire" => building.StartFire(id) ? $"A fire starts in {id}." : noRoom,
            "out" => building.PutOut(id) ? $"The fire in {id} is out." : noRoom,
            _ => Usage,
        };
    }

    private static string? NextLine()
    {
        // A job started with & would be suspended for reading the terminal.
        while (!Console.IsInputRedirected && IsBackgroundJob())
        {
            Thread.Sleep(TimeSpan.FromSeconds(1));
        }

        return Console.ReadLine();
    }

    private static bool IsBackgroundJob() =>
        OperatingSystem.IsLinux()
        && File.ReadAllText("/proc/self/stat").Split(')')[^1].Trim().Split(' ') is [_, _, var group, _, _, var foreground, ..]
        && group != foreground;
}
