using System.Text.Json;
using FieldKit.Shared.Documents;
using FieldKit.Testing;

namespace FieldKit.Planner.Tests.Importing;

public sealed class ImportCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly StringWriter printed = new();

    public void Dispose()
    {
        folder.Dispose();
        printed.Dispose();
    }

    [Fact]
    public async Task ItWritesACommentedSiteAndSaysWhatItDid()
    {
        var (drawing, site) = (Checkout.PathOf("examples/office.dxf"), folder.PathOf("office.yaml"));

        Assert.Equal(0, await Program.RunAsync(["import", drawing, "--layers", "ROOMS", "-o", site, "--json"], printed, printed));

        Assert.Equal(9, JsonElement.Parse(printed.ToString()).GetProperty("rooms").GetInt32());
        Assert.Contains("# Assumed:  rooms are 3 m high", File.ReadAllText(site));
        Assert.Equal(9, SiteDocument.Read(site).Rooms.Length);
    }

    [Fact]
    public async Task AHeightMayHaveADecimalComma()
    {
        var (rooms, site) = (folder.Write("rooms.csv", "id,width,depth\na,6,4"), folder.PathOf("site.yaml"));

        Assert.Equal(0, await Program.RunAsync(["import", rooms, "--height", "2,7", "-o", site], printed, printed));

        Assert.Equal(2.7, SiteDocument.Read(site).Rooms[0].Shape.Height);
    }

    [Theory]
    [InlineData("a.dwg", "AC1032", "export the drawing as ASCII DXF")]
    [InlineData("a.dxf", "AC1032", "DWG cannot be read")]
    [InlineData("a.dxf", "AutoCAD Binary DXF", "save the drawing as ASCII DXF")]
    [InlineData("a.pdf", "%PDF-1.7", "export DXF or IFC")]
    [InlineData("a.png", "x", "trace the rooms")]
    [InlineData("a.rvt", "x", "export the model as IFC")]
    [InlineData("a.zip", "PK\u0003\u0004x", "archive is damaged")]
    [InlineData("a.csv", "a,b\n1,2", "x0, y0, x1, y1")]
    [InlineData("a.geojson", "", "it is empty")]
    public async Task WhatCannotBeImportedSaysWhatToDoAndTouchesNothing(string name, string content, string advice)
    {
        var site = folder.Write("site.yaml", "as it was");

        Assert.Equal(2, await Program.RunAsync(["import", folder.Write(name, content), "-o", site], printed, printed));

        Assert.Contains(advice, printed.ToString());
        Assert.Equal("as it was", File.ReadAllText(site));
    }
}
