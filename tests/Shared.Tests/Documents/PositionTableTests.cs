using System.IO.Compression;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;
using FieldKit.Testing;

namespace FieldKit.Shared.Tests.Documents;

public sealed class PositionTableTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EveryColumnIsRead()
    {
        folder.Write("p.csv", "ID;X (mm);Y (mm);Z (mm);Role;Node;Battery (%);Failed;Always "
            + "on;Notes\n7;1500;2000;3000;;z2m:a;87,5;yes;TRUE;x\n8;0;0;0;Relay;none;;;;\n");

        Assert.Equal(
            [
                new Position("7", new(1.5, 2, 3))
                {
                    Room = "hall",
                    Node = "z2m:a",
                    Battery = 87.5,
                    Failed = true,
                    AlwaysOn = true,
                },
                new Position("8", default) { Room = "hall", Role = Role.Relay, Node = null },
            ],
            Read("p.csv").Positions.ToArray());
    }

    [Fact]
    public void AllFaultyRowsAreNamedWithTheTablesOwnLines()
    {
        var path = folder.Write("p.csv", "id,x,y,z\na,1,1,3\n\na,2,1,3\nb,NaN,1,3\nc,99,1,3\nd,one,1,3\nTotal,3,2,3\n");

        var errors = Assert.Throws<InputException>(() => Read("p.csv")).Errors;

        Assert.Equal([4, 5, 6, 7, 8], errors.Select(error => error.Line));
        Assert.All(errors, error => Assert.Equal(path, error.Source));
    }

    [Fact]
    public void AnAmbiguousNumberNamesTheKeyThatSettlesIt()
    {
        folder.Write("p.csv", "id;x;y;z\na;1,250;1;3\n");

        Assert.Contains("positions: {file: p.csv, decimal: comma}", Assert.Throws<InputException>(() => Read("p.csv")).Message);
        Assert.Equal(1.25, Read("{file: p.csv, decimal: comma}").Positions[0].At.X);
    }

    [Fact]
    public void AWorkbookIsSearchedForTheSheetWithTheTable()
    {
        static string Sheet(params object[][] rows) =>
            "<worksheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'><sheetData>"
            + string.Concat(rows.Select((row, r) => $"<row r='{r + 1}'>" + string.Concat(row.Select((cell, c) => cell is string
                ? $"<c r='{(char)('A' + c)}{r + 1}' t='inlineStr'><is><t>{cell}</t></is></c>"
                : $"<c r='{(char)('A' + c)}{r + 1}'><v>{cell}</v></c>")) + "</row>")) + "</sheetData></worksheet>";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var files = new Dictionary<string, string>
        {
            ["xl/workbook.xml"] = "<workbook xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main' "
                + $"xmlns:r='{Relations}'><sheets>"
                + "<sheet name='Notes' sheetId='1' r:id='rId1'/><sheet name='List' sheetId='2' r:id='rId2'/></sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] = "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='rId1' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/>"
                + $"<Relationship Id='rId2' Type='{Relations}/worksheet' Target='worksheets/sheet2.xml'/></Relationships>",
            ["xl/worksheets/sheet1.xml"] = Sheet(["Surveyed in March"]),
            ["xl/worksheets/sheet2.xml"] = Sheet(["Sensors"], ["Id", "X", "Y", "Z"], [101, 1.125, 0.1 + 0.2, 3]),
        };
        using (var workbook = ZipFile.Open(folder.PathOf("p.xlsx"), ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                using var writer = new StreamWriter(workbook.CreateEntry(name).Open());
                writer.Write(text);
            }
        }

        var position = Assert.Single(Read("p.xlsx").Positions);

        Assert.Equal(("101", new Point3(1.125, 0.3, 3)), (position.Id, position.At));
    }

    private Site Read(string positions) =>
        SiteDocument.Read(folder.Write("site.yaml", SiteSamples.Hall + "positions: " + positions));
}
