using System.Text;
using FieldKit.Shared.Input;
using FieldKit.Shared.Output;

namespace FieldKit.Shared.Tests.Input;

public class TableTests
{
    private static readonly Column Time = Column.Time("time", "timestamp");
    private static readonly Column Node = Column.Text("node");
    private static readonly Column Temperature = Column.Temperature("temperature");

    [Theory]
    [InlineData("time,node,temperature\n60,Büro,21.5\n")]
    [InlineData("\uFEFF Time , NODE ,Temperature\r\n\r\n60 , \"Büro\" , 21.5\r\n,,\r\n")]
    [InlineData("time\tnode\ttemperature\r60\tBüro\t21,5")]
    [InlineData("sep=;\nLog of time, node and temperature;;\n\nnote;temperature;node;timestamp\na, b;21,5;Büro;60\n")]
    [InlineData("time,node,temperature\n60,Büro,\"21,5\"\ntime,node,temperature\n# the end\n")]
    [InlineData("time,node,temperature\n-,,---\n60,Büro,21.5\n")]
    [InlineData("min,,°F\ntime,node,temperature\n1,Büro,70.7\n")]
    [InlineData("time,node,temperature\n[ms],,[K]\n60000,Büro,294.65\n")]
    [InlineData("Time (s)|Node|Temperature_F\n6E+01|Büro|70.7\n")]
    [InlineData("time  node   temperature\n0:01:00  Büro   21.5°C\n")]
    [InlineData("date,time,node,temperature\n1970-01-01,12:01 AM,Büro,70.7 °F\n")]
    [InlineData("time,node,temperature,unit\n60,Büro,70.7,°F\n")]
    public void TablesAsPeopleSaveThemGiveTheSameRow(string text) => Assert.Equal((60, "Büro", 21.5), Assert.Single(Read(text)));

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("windows-1252", false)]
    public void TheEncodingIsFoundFromTheBytes(string name, bool marked)
    {
        var encoding = TextFile.FindEncoding(name)!;
        byte[] bytes = [.. marked ? encoding.Preamble : [], .. encoding.GetBytes("time,node,temperature\n1,Büro €,2\n")];

        Assert.Equal("Büro €", Read(bytes)[0].Node);
    }

    [Fact]
    public void AStrayByteDoesNotTurnUtf8IntoAnotherEncoding()
    {
        byte[] bytes = [.. "time,node,temperature\n1,Büro,2\n2,caf"u8, 0xE9, .. ",3\n"u8];

        Assert.Contains("line 3: the file is UTF-8 but", Assert.Throws<InputException>(() => Read(bytes)).Message);
    }

    [Fact]
    public void AnotherCodePageIsRefusedUntilItIsNamed()
    {
        var cyrillic = TextFile.FindEncoding("cp1251")!;
        var bytes = cyrillic.GetBytes("time,node,temperature\n1,Кухня,2\n");

        Assert.Contains(
            "line 2: the text is neither Unicode nor Windows-1252", Assert.Throws<InputException>(() => Read(bytes)).Message);
        Assert.Equal("Кухня", Read(bytes, new TableFormat { CodePage = cyrillic })[0].Node);
    }

    [Theory]
    [InlineData(";", "1,250", "0,5", 1.25)]
    [InlineData(";", "1,250", "0.5", 1250)]
    [InlineData(";", "1.250", "0,5", 1250)]
    [InlineData(";", "1.250", "0.5", 1.25)]
    [InlineData(",", "1.250", "7", 1.25)]
    [InlineData(";", "1.250,5", "7", 1250.5)]
    [InlineData(";", "1,250.5", "7", 1250.5)]
    [InlineData(";", "1\u202F250,5", "7", 1250.5)]
    [InlineData(";", "1'250.5", "7", 1250.5)]
    [InlineData(";", "\u22120,250", "7", -0.25)]
    public void OtherRowsSettleTheDecimalMark(string separator, string number, string other, double expected) =>
        Assert.Equal(
            expected, Read($"time;node;temperature\n0;1.01;{number}\n1;a;{other}\n".Replace(";", separator))[0].Temperature);

    [Theory]
    [InlineData("2026-04-03T14:30:00Z")]
    [InlineData("2026-04-03T16:30:00+02:00")]
    [InlineData("2026-04-03 14:30")]
    [InlineData("2026-04-03 14:30:00,000 UTC")]
    [InlineData("2026/4/3 2:30:00 PM")]
    [InlineData("20260403T143000Z")]
    [InlineData("03.04.2026 14:30")]
    [InlineData("3 April 2026 14:30")]
    [InlineData("03-Apr-26 14:30:00")]
    [InlineData("April 3rd, 2026 at 2:30\u202FPM")]
    [InlineData("Fri, 03 Apr 2026 14:30:00 GMT")]
    public void TheUsualSpellingsOfADateAgree(string text) =>
        Assert.Equal(new DateTimeOffset(2026, 4, 3, 14, 30, 0, TimeSpan.Zero), TimeText.Parse(text, "--from"));

    [Theory]
    [InlineData("03/04/2026")]
    [InlineData("14:30")]
    [InlineData("3 April")]
    [InlineData("3 Apr 14:30")]
    [InlineData("31/31/2026")]
    public void AnAmbiguousOrPartialDateIsRefused(string text) =>
        Assert.Throws<InputException>(() => TimeText.Parse(text, "--from"));

    [Theory]
    [InlineData("13/04/2026", null, 4)]
    [InlineData("04/13/2026", null, 3)]
    [InlineData("04/04/2026", "Mdy", 3)]
    public void OtherRowsOrTheOptionSettleTheOrderOfADate(string other, string? order, int month)
    {
        var format = new TableFormat { DateOrder = order is null ? null : Enum.Parse<DateOrder>(order) };

        var rows = Read($"time,node,temperature\n03/04/2026,a,1\n{other},a,1\n", format);

        Assert.Equal(month, DateTimeOffset.UnixEpoch.AddSeconds(rows[0].Time!.Value).Month);
    }

    [Theory]
    [InlineData("time,node,temperature\n03/04/2026,a,1\n",
        "line 2: time '03/04/2026' could be 3 April or 4 March; settle it with --date-order dmy")]
    [InlineData("time;node;temperature\n1;a;1,250\n", "could be 1250 or 1.25; settle it with --decimal point or --decimal comma")]
    [InlineData("time;node;temperature\n1;a;1.250\n", "could be 1.25 or 1250")]
    [InlineData("time,node,temperature\n1,a,21,5\n", "line 2: the row has 4 cells")]
    [InlineData("time,node,temperature\n1,\"a,2\n2,b,3\n", "line 2: a quote is opened")]
    [InlineData("time,node,temperature (m)\n1,a,2\n", "not a known unit")]
    [InlineData("time,node,Node,temperature\n", "columns 2 and 3 could both be 'node'")]
    [InlineData("time,temperature\n1,2\n", "line 1: the header has no column 'node'")]
    [InlineData("1,a,2\n", "no header row")]
    [InlineData("time,node,temperature\n23:59:50,a,2\n00:00:10,a,3\n", "line 3: the time of day goes back")]
    [InlineData("date,time,node,temperature\n2026-04-03,14:30,a,2\n,14:31,a,3\n", "line 3: date is empty")]
    public void WhatCannotBeKnownIsRefusedWithItsCause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@a", "'@a")]
    [InlineData("a;=b", "\"a;=b\"")]
    [InlineData("say \"a\",\nb", "\"say \"\"a\"\",\nb\"")]
    public void WrittenTextStaysTextAndReadsBack(string node, string cell)
    {
        var line = CsvOutput.Line(DateTimeOffset.UnixEpoch.AddSeconds(60), node, -1.5);

        Assert.Equal($"1970-01-01T00:01:00Z,{cell},-1.5\n", line);
        Assert.Equal((60, node, -1.5), Read("time,node,temperature\n" + line)[0]);
    }

    private static List<(double? Time, string? Node, double? Temperature)> Read(string text, TableFormat? format = null) =>
        Read(Encoding.UTF8.GetBytes(text), format);

    private static List<(double? Time, string? Node, double? Temperature)> Read(byte[] bytes, TableFormat? format = null) =>
        [.. Table.Parse(bytes, "log.csv", [Time, Node, Temperature], format)
            .Rows.Select(row => (row.Seconds(Time), row.Text(Node), row.Number(Temperature)))];
}
