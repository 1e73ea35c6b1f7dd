using System.Text;
using FieldKit.Planner.Importing;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Planner.Tests.Importing;

/// <summary>What importing a text gave.</summary>
internal sealed record Imported(Site Site, string Notes)
{
    public IEnumerable<string> Ids => Site.Rooms.Select(room => room.Id);

    public static Imported From(string text, ImportRequest request) =>
        new(Importer.Import(Encoding.UTF8.GetBytes(text), request), string.Join('\n', request.Notes.Lines()));

    public static Imported From(string text, string name, params string[] layers) =>
        From(text, new ImportRequest(name) { Layers = layers });

    public static string RefusalOf(string text, string name, params string[] layers) =>
        Assert.Throws<InputException>(() => From(text, name, layers)).Message;

    public static void AssertSurvivesMutation(string text, string name, params string[] layers)
    {
        var (read, refused) = Mutants.Feed(
            Encoding.UTF8.GetBytes(text), bytes =>
                Assert.NotEmpty(Importer.Import(bytes, new ImportRequest(name) { Layers = layers }).Rooms));
        Assert.True(read > 0 && refused > 0);
    }

    public Room Room(string id) => Assert.Single(Site.Rooms, room => room.Id == id);

    public double Area(string id) => Room(id).Shape.Footprint.Area;

    public void AssertBounds(string id, double x0, double y0, double z0, double x1, double y1, double z1) =>
        Assert.Equal(new Box(new(x0, y0, z0), new(x1, y1, z1)), Room(id).Shape.Bounds);
}
