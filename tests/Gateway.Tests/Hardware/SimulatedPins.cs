using System.Device.Gpio;

namespace FieldKit.Gateway.Tests.Hardware;

/// <summary>A GPIO chip under the real controller. As on a Pi, an output keeps its level when it is released.</summary>
internal sealed class SimulatedPins : GpioDriver
{
    private readonly Dictionary<int, PinMode> _modes = [];

    /// <summary>What is driven, from either side. An input without an entry follows its pull resistor.</summary>
    public Dictionary<int, bool> High { get; } = [];

    public HashSet<int> Busy { get; } = [];

    protected override int PinCount => 28;

    protected override void OpenPin(int pinNumber) => Check(pinNumber);

    protected override void ClosePin(int pinNumber) => _modes.Remove(pinNumber);

    protected override void SetPinMode(int pinNumber, PinMode mode) => _modes[pinNumber] = mode;

    protected override PinMode GetPinMode(int pinNumber) => _modes[pinNumber];

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override PinValue Read(int pinNumber)
    {
        Check(pinNumber);
        return High.GetValueOrDefault(pinNumber, _modes[pinNumber] == PinMode.InputPullUp);
    }

    protected override void Write(int pinNumber, PinValue value)
    {
        Check(pinNumber);
        High[pinNumber] = value == PinValue.High;
    }

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
        throw new NotSupportedException();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw new NotSupportedException();

    private void Check(int pin)
    {
        if (Busy.Contains(pin))
        {
            throw new IOException("Device or resource busy");
        }
    }
}
