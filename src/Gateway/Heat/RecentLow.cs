namespace FieldKit.Gateway.Heat;

/// <summary>The lowest temperature since any recent moment. It keeps only samples with none lower after them.</summary>
internal sealed class RecentLow
{
    public const double WindowSeconds = 180;

    private const int MostSamples = 256;

    private readonly List<(double At, double Value)> _rising = [];

    /// <summary>Infinite when there is no sample since.</summary>
    public double Since(double start)
    {
        foreach (var (at, value) in _rising)
        {
            if (at >= start)
            {
                return value;
            }
        }

        return double.PositiveInfinity;
    }

    public void Add(double at, double value)
    {
        while (_rising.Count > 0 && _rising[^1].Value >= value)
        {
            _rising.RemoveAt(_rising.Count - 1);
        }

        while (_rising.Count > 0 && _rising[0].At < at - WindowSeconds)
        {
            _rising.RemoveAt(0);
        }

        if (_rising.Count == MostSamples)
        {
            // Of each pair the earlier value stands until the later time, so a rise is never understated.
            for (var index = 0; index < MostSamples / 2; index++)
            {
                _rising[index] = (_rising[(2 * index) + 1].At, _rising[2 * index].Value);
            }

            _rising.RemoveRange(MostSamples / 2, MostSamples / 2);
        }

        _rising.Add((at, value));
    }

    public void Clear() => _rising.Clear();
}
