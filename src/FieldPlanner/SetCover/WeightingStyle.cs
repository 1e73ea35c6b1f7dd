namespace FieldKit.Planner.SetCover;

/// <summary>How fast <see cref="RowWeighting"/> lets its weights steer it.</summary>
/// <param name="BaseWeight">Where a weight starts. It rises by 1 for each step that its row is short.</param>
/// <param name="RaisesBeforeFading">The mean rise of a weight between two fadings toward the base.</param>
/// <param name="LongestBan">A dropped column stays out for this step and up to this many more changes.</param>
internal sealed record WeightingStyle(double BaseWeight, double RaisesBeforeFading, int LongestBan)
{
    /// <summary>Best where some rows are much harder than others: geometry, and most problems with costs.</summary>
    public static WeightingStyle Eager { get; } = new(1, double.PositiveInfinity, 0);

    /// <summary>Best where all rows are alike, so that uneven weights are only noise.</summary>
    public static WeightingStyle Steady { get; } = new(1000, 10, 2);
}
