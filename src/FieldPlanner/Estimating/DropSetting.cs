using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Estimating;

/// <summary>Which sensors are dropped where, and how.</summary>
internal sealed record DropSetting(Site Site, Field Field, SensorType Type, Drop Drop)
{
    public double Mast => Site.Terrain?.Height ?? 0;

    /// <summary>Of the disc that a sensor covers, and so the width of the margin in which sensors land too.</summary>
    public double Radius => DropFormula.RadiusOnGround(Field, Type, Mast);

    public DropFormula Formula => DropFormula.For(Field, Type, Mast, Drop);
}
