using FieldKit.Gateway.Monitoring;
using static System.FormattableString;

namespace FieldKit.Gateway.Heat;

/// <summary>What one temperature is, seen beside the same probe's earlier ones.</summary>
internal enum Sign
{
    Calm,

    /// <summary>None, an impossible one, a power-on value or a dropout.</summary>
    Untrusted,

    /// <summary>The same, right after a fast rise or a hot reading.</summary>
    FailedInHeat,
    FastRise,

    /// <summary>Hot in one step from steady, or at its first reading.</summary>
    Jump,

    /// <summary>Exactly the value that it jumped to, again.</summary>
    RepeatedJump,
    HotAfterRising,
    HotAgain,
}

/// <summary>Judges one node's live temperatures, with no regard to its neighbours.</summary>
internal sealed class LiveProbe(HeatSettings settings)
{
    /// <summary>What a DS18B20 gives before its first conversion.</summary>
    private const double PowerOnValue = 85;

    /// <summary>A larger step to hot is a jump; a smaller one is the end of a slow climb.</summary>
    private const double CreepDegrees = 2;

    /// <summary>Air does not fall this far, to near freezing or below, between two readings.</summary>
    private const double DropoutDegrees = 15;
    private const double DropoutBelow = 5;
    private const double DropoutSeconds = 300;
    private const double FrozenSeconds = 2 * Timeline.Hour;
    private const int FrozenReadings = 6;

    private double _raw = double.NaN;
    private double _trustedAt = Timeline.LongAgo;
    private double? _jumpedTo;
    private double _sameSince;
    private int _same;
    private bool _justStarted = true;

    public Trend Trend { get; } = new(settings);

    /// <summary>The last one that could be trusted.</summary>
    public double? Temperature { get; private set; }

    public double ReportedAt { get; private set; } = Timeline.LongAgo;

    public bool HasReported => double.IsFinite(ReportedAt);

    /// <summary>Why its last temperature cannot be trusted.</summary>
    public string? Fault { get; set; }

    public bool IsHot => Temperature >= settings.Hot;

    /// <summary>Its last temperature was hot or part of a fast rise, so that silence now is an alarm.</summary>
    public bool IsPrimed { get; set; }

    public bool IsFrozen => _same >= FrozenReadings && ReportedAt - _sameSince >= FrozenSeconds;

    public bool IsPossible(double value) => value >= settings.ImpossibleBelow && value <= settings.ImpossibleAbove;

    /// <summary>The node has started or reconnected, so its next value may be a power-on value.</summary>
    public void Restart() => _justStarted = true;

    /// <param name="value">In °C; NaN for none.</param>
    /// <param name="at">When it was measured.</param>
    /// <param name="heated">Whether its position is under a warning or an alarm.</param>
    public Sign Take(double value, double at, bool heated)
    {
        var followsPowerOn = Fault is not null && _raw == PowerOnValue && _justStarted;
        Fault = Doubt(value, at, heated);
        (_same, _sameSince) = value == _raw ? (Math.Min(_same + 1, FrozenReadings), _sameSince) : (1, at);
        (_raw, ReportedAt) = (value, at);
        if (Fault is not null)
        {
            var sign = IsPrimed ? Sign.FailedInHeat : Sign.Untrusted;
            _justStarted |= !IsPossible(value);
            IsPrimed = false;
            return sign;
        }

        var (before, wasHot, wasRising) = (Temperature, IsHot || followsPowerOn, Trend.IsRising);

        // Several probes give exactly 0 before their first conversion, so a rise is measured from it only in the cold.
        if (value != 0 || (before is > -CreepDegrees and < CreepDegrees && before != 0))
        {
            Trend.Add(value, at, heated || IsHot);
        }
        else
        {
            Trend.Settle();
        }

        (Temperature, _trustedAt, _justStarted) = (value, at, false);
        IsPrimed = IsHot || Trend.IsFast;
        if (!IsHot)
        {
            _jumpedTo = null;
            return Trend.IsFast ? Sign.FastRise : Sign.Calm;
        }

        if (wasHot)
        {
            _jumpedTo = value == _jumpedTo ? value : null;
            return _jumpedTo is null ? Sign.HotAgain : Sign.RepeatedJump;
        }

        if (wasRising || value - before <= CreepDegrees)
        {
            return Sign.HotAfterRising;
        }

        _jumpedTo = value;
        return Sign.Jump;
    }

    private string? Doubt(double value, double at, bool heated)
    {
        if (double.IsNaN(value))
        {
            return "Its probe gives no temperature.";
        }

        if (!IsPossible(value))
        {
            return Invariant($"Its probe gives {value} °C, which is impossible.");
        }

        if (value == PowerOnValue && _justStarted && !IsPrimed && !(heated && Trend.IsRising))
        {
            return "Its probe gives 85 °C, its power-on value.";
        }

        var fell = value < DropoutBelow && Temperature - value >= DropoutDegrees && at - _trustedAt < DropoutSeconds;
        return fell && (Fault is null || value == _raw) ? Invariant($"Its probe dropped out to {value} °C.") : null;
    }
}
