using System.Xml.Linq;
using FieldKit.Shared.Drawing;

namespace FieldKit.Shared.Tests.Drawing;

public sealed class MarkupTests
{
    [Theory]
    [InlineData("<b>=1+1")]
    [InlineData("\" onload='x' & ]]>")]
    [InlineData("Küche 会議室 🔥\n\tnext")]
    public void AValueStaysTextInContentAndAttributes(string name)
    {
        var element = XElement.Parse(Markup.Of($"""<g id="{name}">{name}</g>""").ToString());

        Assert.Equal(name, element.Attribute("id")!.Value);
        Assert.Equal(name, element.Value);
        Assert.Single(element.Attributes());
    }

    [Fact]
    public void CharactersThatXmlCannotHoldAreReplaced()
    {
        var name = "a\0b\u001b\uD800";

        Assert.Equal("a\uFFFDb\uFFFD\uFFFD", XElement.Parse(Markup.Of($"<g>{name}</g>").ToString()).Value);
    }

    [Fact]
    public void NestedMarkupIsNotEscapedAgain()
    {
        var inner = Markup.Of($"<i>{"&"}</i>");

        Assert.Equal("<p><i>&amp;</i> 1.23</p>", Markup.Of($"<p>{inner} {1.234}</p>").ToString());
    }
}
