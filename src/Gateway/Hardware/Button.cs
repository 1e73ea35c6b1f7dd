namespace FieldKit.Gateway.Hardware;

internal enum Press
{
    None,

    /// <summary>It has just gone down.</summary>
    Begun,

    /// <summary>It has been down for three seconds. This comes once for each press.</summary>
    Held,
}

/// <summary>Tells presses from samples of a button, on the monotonic clock.</summary>
internal sealed class Button
{
    private static readonly TimeSpan Bounce = TimeSpan.FromMilliseconds(40);
    private static readonly TimeSpan Hold = TimeSpan.FromSeconds(3);

    private TimeSpan? _downSince;

    // A button that is down at the start is stuck or miswired, and must not open the gateway to new nodes.
    private Press _told = Press.Held;

    /// <summary>A sample is null when the pin cannot be read.</summary>
    public Press Sample(bool? down, TimeSpan now)
    {
        if (down != true)
        {
            (_downSince, _told) = (null, down is null ? Press.Held : Press.None);
            return Press.None;
        }

        var time = now - (_downSince ??= now);
        var reached = time >= Hold ? Press.Held : time >= Bounce ? Press.Begun : Press.None;
        return reached > _told ? _told = reached : Press.None;
    }
}
