using FieldKit.Shared.Drawing;

namespace FieldKit.Planner.Reporting.Html;

internal static class HtmlTable
{
    /// <param name="headings">One for each column.</param>
    /// <param name="rows">Whole <c>tr</c> elements.</param>
    public static Markup Of(IEnumerable<string> headings, IEnumerable<Markup> rows) => Markup.Of($"""
        <table><thead><tr>{Markup.Join(headings.Select(heading => Markup.Of($"<th>{heading}</th>")))}</tr></thead>
        <tbody>{Markup.Join(rows)}</tbody></table>

        """);

    public static Markup Row(params IEnumerable<string> cells) =>
        Markup.Of($"<tr>{Markup.Join(cells.Select(cell => Markup.Of($"<td>{cell}</td>")))}</tr>\n");
}
