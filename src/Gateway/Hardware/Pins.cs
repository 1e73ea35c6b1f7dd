using System.Device.Gpio;

namespace FieldKit.Gateway.Hardware;

/// <summary>The GPIO lines, opened when first used. One that fails is a fault, is tried again, and stops no other.</summary>
internal sealed class Pins(HardwareSettings settings, Buses buses, TimeProvider clock) : IDisposable
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(5);

    private readonly Dictionary<int, (long When, string Message)> _failures = [];
    private readonly Dictionary<int, bool> _written = [];
    private GpioController? _controller;

    public IEnumerable<string> Faults => _failures.Values.Select(failure => failure.Message).Distinct();

    public bool HasFailed(int? pin) => pin is { } line && _failures.ContainsKey(line);

    /// <summary>Does nothing without a pin.</summary>
    public void Write(int? pin, bool on)
    {
        if (pin is not { } line || (_written.TryGetValue(line, out var was) && was == on))
        {
            return;
        }

        var level = on != settings.ActiveLow.Contains(line) ? PinValue.High : PinValue.Low;
        Use(line, controller =>
        {
            if (!controller.IsPinOpen(line))
            {
                controller.OpenPin(line, PinMode.Output, level);
            }

            controller.Write(line, level);
            return _written[line] = on;
        });
    }

    /// <summary>Null when there is no pin, or it cannot be read. An input that is not connected reads as off.</summary>
    public bool? Read(int? pin)
    {
        if (pin is not { } line)
        {
            return null;
        }

        var activeLow = line == settings.Button || settings.ActiveLow.Contains(line);
        return Use(line, controller =>
        {
            if (!controller.IsPinOpen(line))
            {
                controller.OpenPin(line, activeLow ? PinMode.InputPullUp : PinMode.InputPullDown);
            }

            return controller.Read(line) == (activeLow ? PinValue.Low : PinValue.High);
        });
    }

    public void Dispose() => Ignore(() => _controller?.Dispose());

    private static void Ignore(Action release)
    {
        try
        {
            release();
        }
        catch (Exception)
        {
            // A line that cannot be released is freed by the kernel when the process ends.
        }
    }

    private bool? Use(int line, Func<GpioController, bool> use)
    {
        if (_failures.TryGetValue(line, out var last) && clock.GetElapsedTime(last.When) < RetryAfter)
        {
            return null;
        }

        try
        {
            var value = use(_controller ??= new GpioController(buses.OpenGpio(settings.GpioChip)));
            _failures.Remove(line);
            return value;
        }
        catch (Exception failure)
        {
            // The drivers throw many kinds of exception, and none may end the monitoring.
            var subject = _controller is null ? "GPIO" : $"GPIO {line} ({settings.Pins().First(pin => pin.Pin == line).Use})";
            _failures[line] = (clock.GetTimestamp(), $"{subject} cannot be used: {failure.Message}");
            _written.Remove(line);
            Ignore(() => _controller?.ClosePin(line));
            return null;
        }
    }
}
