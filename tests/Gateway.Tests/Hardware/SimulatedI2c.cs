using System.Buffers.Binary;
using System.Device.I2c;

namespace FieldKit.Gateway.Tests.Hardware;

/// <summary>A chip on the bus, at the level of the bytes it exchanges.</summary>
internal abstract class SimulatedI2c : I2cDevice
{
    public override I2cConnectionSettings ConnectionSettings { get; } = new(1, 0x44);

    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        Write(writeBuffer);
        Read(readBuffer);
    }
}

/// <summary>Answers a measurement with two words, each followed by its CRC-8.</summary>
internal sealed class SimulatedSht4x : SimulatedI2c
{
    private const byte MeasurePrecisely = 0xFD;

    private bool _measured;

    public double Celsius { get; set; } = 21.5;

    public bool Garbled { get; set; }

    public override void Write(ReadOnlySpan<byte> buffer) => _measured = buffer[0] == MeasurePrecisely;

    public override void Read(Span<byte> buffer)
    {
        if (!_measured)
        {
            throw new IOException("No acknowledgement");
        }

        WriteWord(buffer, (ushort)Math.Round((Celsius + 45) * 65535 / 175));
        WriteWord(buffer[3..], 0x8000);
        buffer[1] ^= (byte)(Garbled ? 1 : 0);
    }

    private static void WriteWord(Span<byte> buffer, ushort word)
    {
        BinaryPrimitives.WriteUInt16BigEndian(buffer, word);
        var crc = 0xFF;
        foreach (var part in buffer[..2])
        {
            crc ^= part;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = ((crc << 1) ^ (crc > 0x7F ? 0x31 : 0)) & 0xFF;
            }
        }

        buffer[2] = (byte)crc;
    }
}

/// <summary>A register file with the worked example of Bosch's data sheet, which comes to 25.08 °C.</summary>
internal sealed class SimulatedBme280 : SimulatedI2c
{
    private const int ChipId = 0xD0, Calibration = 0x88, Control = 0xF4, Temperature = 0xFA;

    private readonly byte[] _registers = new byte[256];
    private int _pointer;

    public SimulatedBme280(byte chipId = 0x60)
    {
        _registers[ChipId] = chipId;
        int[] words = [27504, 26435, -1000, 36477, -10685, 3024, 2855, 140, -7, 15500, -14600, 6000];
        for (var index = 0; index < words.Length; index++)
        {
            BinaryPrimitives.WriteUInt16LittleEndian(_registers.AsSpan(Calibration + (2 * index)), (ushort)words[index]);
        }

        LosePower();
    }

    public void LosePower()
    {
        _registers[Control] = 0;
        SetRawTemperature(0x80000);
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        _pointer = buffer[0];
        buffer[1..].CopyTo(_registers.AsSpan(_pointer));

        // It measures when it is told to and the temperature is not skipped, and then sleeps again.
        if ((_registers[Control] & 0b11) != 0)
        {
            SetRawTemperature(_registers[Control] >> 5 == 0 ? 0x80000 : 519888);
            _registers[Control] &= 0b1111_1100;
        }
    }

    public override void Read(Span<byte> buffer) => _registers.AsSpan(_pointer, buffer.Length).CopyTo(buffer);

    private void SetRawTemperature(int raw) => BinaryPrimitives.WriteInt32BigEndian(_registers.AsSpan(Temperature), raw << 12);
}
