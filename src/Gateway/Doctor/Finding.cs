namespace FieldKit.Gateway.Doctor;

internal enum Verdict
{
    Ok,
    Warning,

    /// <summary>The gateway would not work as it is configured.</summary>
    Failed,
}

/// <summary>What one check found and, if that is bad, what to do about it.</summary>
internal sealed record Finding(string Subject, Verdict Verdict, string Text);
