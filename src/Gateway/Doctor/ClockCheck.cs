using System.Runtime.InteropServices;

namespace FieldKit.Gateway.Doctor;

/// <summary>Whether readings will get the right time. Coverage and alarms do not depend on it.</summary>
internal static class ClockCheck
{
    private const string Subject = "clock";

    // What adjtimex answers when nothing keeps the clock, and more than the size of its structure.
    private const int TimeError = 5;
    private const int TimexBytes = 512;

    /// <summary>No gateway ran before this.</summary>
    private static readonly DateTimeOffset Earliest = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Whether a time service keeps the kernel's clock; null if that cannot be told.</summary>
    public static bool? IsSynchronised() =>
        OperatingSystem.IsLinux() && ReadKernelClock(new byte[TimexBytes]) is >= 0 and var state ? state != TimeError : null;

    public static Finding Run(DateTimeOffset now, DateTimeOffset? lastWritten, bool? synchronised)
    {
        var time = $"it is {now.UtcDateTime:yyyy-MM-dd HH:mm} UTC";
        if (now < Earliest)
        {
            return new(Subject, Verdict.Failed, $"{time}, so the clock is not set; give it a time server or a battery");
        }

        if (lastWritten > now.AddMinutes(1))
        {
            return new(
                Subject, Verdict.Failed, $"{time}, but the data was written at {lastWritten.Value.UtcDateTime:yyyy-MM-dd HH:mm}");
        }

        return synchronised switch
        {
            true => new(Subject, Verdict.Ok, $"{time}, kept by a time server"),
            false => new(Subject, Verdict.Warning, $"{time}, but no time server keeps it; readings may get wrong times"),
            null => new(Subject, Verdict.Ok, time),
        };
    }

    /// <summary>With no mode set in the structure it changes nothing.</summary>
    [DllImport("libc", EntryPoint = "adjtimex")]
    private static extern int ReadKernelClock(byte[] timex);
}
