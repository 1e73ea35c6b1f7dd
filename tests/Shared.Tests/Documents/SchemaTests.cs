using System.Text;
using System.Text.Json;
using FieldKit.Shared.Documents;
using FieldKit.Testing;
using Json.Schema;
using static FieldKit.Shared.Tests.Documents.SiteSamples;

namespace FieldKit.Shared.Tests.Documents;

public class SchemaTests
{
    private static readonly string Text = File.ReadAllText(Checkout.PathOf("schema/site.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    [Fact]
    public void EachPartOfTheSchemaHasExactlyTheKeysThatTheReaderKnows()
    {
        var known = typeof(SiteKeys).GetFields().Select(field => string.Join(' ', ((string[])field.GetValue(null)!).Order()));

        Assert.Equal(known.Order(), Parts(JsonElement.Parse(Text)).Order());
    }

    [Fact]
    public void GivenAndWrittenDocumentsConform()
    {
        Assert.True(Conforms(Everything));
        Assert.True(Conforms(SiteDocument.ToJson(SiteDocument.Parse(Everything, "site"))));
        Assert.True(Conforms(Hall + "positions: installed.csv\nterrain: {file: hill.asc, units: degrees}"));
        Assert.All(Directory.GetFiles(Checkout.PathOf("examples"), "*.yaml").Select(File.ReadAllText).Where(
            text => text.Contains("fieldkit: 1")),
            text => Assert.True(Conforms(text), text));
    }

    [Theory]
    [InlineData("colour: red")]
    [InlineData("coverage: {k: 51}")]
    [InlineData("units: yd")]
    [InlineData("mounting: {surfaces: [floor]}")]
    [InlineData("radio: {mesh: true}")]
    [InlineData("duty: {slots: 0}")]
    [InlineData("openings: [{box: [0, 0, 1, 1]}]")]
    [InlineData("targets: [{id: t}]")]
    [InlineData("positions: [{id: p, at: [1, 1]}]")]
    [InlineData("positions: [{id: p, at: [1, 1, 1], battery: 101}]")]
    public void WhatTheReaderRefusesTheSchemaRefuses(string third)
    {
        Assert.NotEmpty(ErrorsOf(Hall + third));
        Assert.False(Conforms(Hall + third));
    }

    private static bool Conforms(string document) =>
        Schema.Evaluate(JsonElement.Parse(TreeText.Json(Tree.Parse(Encoding.UTF8.GetBytes(document), "site")))).IsValid;

    private static IEnumerable<string> Parts(JsonElement schema) => schema.ValueKind switch
    {
        JsonValueKind.Array => schema.EnumerateArray().SelectMany(Parts),
        JsonValueKind.Object => schema.EnumerateObject().SelectMany(member => member.Name == "properties"
            ? Parts(member.Value).Append(string.Join(' ', member.Value.EnumerateObject().Select(key => key.Name).Order()))
            : Parts(member.Value)),
        _ => [],
    };
}
