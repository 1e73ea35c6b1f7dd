using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;

namespace FieldKit.Planner.Importing.Dxf;

/// <summary>One entity of a drawing: its type, and its values by group code. A point's x, y and z have codes ten apart.</summary>
internal sealed record DxfEntity(string Type, string Source, int Line)
{
    private List<DxfEntity>? vertices;

    public List<(int Code, ReadOnlyMemory<char> Value)> Pairs { get; } = [];

    /// <summary>Those that follow a POLYLINE.</summary>
    public List<DxfEntity> Vertices => vertices ??= [];

    public int Flags => (int)Number(70);

    /// <summary>The plane that it is drawn in, by AutoCAD's arbitrary axis rule. A mirrored entity's faces down.</summary>
    public Frame Plane
    {
        get
        {
            if (Normal == new Point3(0, 0, 1))
            {
                return Frame.Identity;
            }

            var nearPole = Math.Max(Math.Abs(Normal.X), Math.Abs(Normal.Y)) < Normal.Length / 64;
            return Frame.Of(default, Normal, (nearPole ? new Point3(0, 1, 0) : new Point3(0, 0, 1)).Cross(Normal));
        }
    }

    public Point3 Normal =>
        new Point3(Number(210), Number(220), Number(230, 1)) is { Length: > 1e-9 } normal ? normal : new Point3(0, 0, 1);

    public string? Text(int code) =>
        Pairs.FindIndex(pair => pair.Code == code) is >= 0 and var at ? Pairs[at].Value.Trim().ToString() : null;

    public double Number(int code, double absent = 0)
    {
        for (var at = 0; at < Pairs.Count; at++)
        {
            if (Pairs[at].Code == code)
            {
                return NumberAt(at);
            }
        }

        return absent;
    }

    public double[] Numbers(int code) =>
        [.. Enumerable.Range(0, Pairs.Count).Where(at => Pairs[at].Code == code).Select(NumberAt)];

    public double Angle(int code) => double.DegreesToRadians(Number(code));

    public Point2 Point(int code) => new(Number(code), Number(code + 10));

    public Point2[] Points(int code) => [.. Numbers(code).Zip(Numbers(code + 10), (x, y) => new Point2(x, y))];

    public double NumberAt(int at) => NumberText.Ungrouped(Pairs[at].Value.Span)
        ?? throw new InputException(
            Source, Line + 2 * at + 3, $"{Spelling.Quote(Pairs[at].Value.ToString())} is not a number; export the drawing again");
}
