using FieldKit.Shared.Drawing;
using FieldKit.Shared.Sites;
using QRCoder;
using QRCoder.Exceptions;

namespace FieldKit.Planner.Reporting.Html;

/// <summary>A label for each position, whose QR code opens its page on the gateway.</summary>
internal static class LabelSection
{
    public static Markup Of(PlanSurvey survey, Uri gateway)
    {
        var labels = survey.Levels.SelectMany(level => level.Positions, (level, position) => (level, position))
            .AsParallel().AsOrdered()
            .Select(each => Label(survey, each.level, each.position, gateway));
        return survey.Site.Positions.IsEmpty ? new Markup() : Markup.Of($"""
            <section class="page"><h2>Labels</h2>
            <p class="small">Each code opens its position on the gateway at {gateway.AbsoluteUri}.
            For another address, give <code>--gateway</code>.</p><div class="labels">{Markup.Join(labels)}</div></section>
            """);
    }

    private static Markup Label(PlanSurvey survey, Level level, Position position, Uri gateway)
    {
        var address = $"{gateway.GetLeftPart(UriPartial.Path).TrimEnd('/')}/#/position/{Uri.EscapeDataString(position.Id)}";
        var room = position.Room is null ? "" : survey[position.Room].Name;
        var where = survey.Levels.Length > 1 ? level.Name : survey.Site.Name;
        return Markup.Of($"""
            <a class="label" href="{address}">{Code(address)}<span><b>{position.Id}</b>{room}<br>{where}</span></a>

            """);
    }

    /// <summary>Each run of dark modules is one stroke. The matrix includes the quiet zone.</summary>
    private static Markup Code(string address)
    {
        try
        {
            using var code = QRCodeGenerator.GenerateQrCode(address, QRCodeGenerator.ECCLevel.M);
            var path = new Markup();
            foreach (var (y, row) in code.ModuleMatrix.Index())
            {
                path.Add($"M0 {y + 0.5}");
                for (int x = 0, pen = 0, start = 0; x < row.Length; x++)
                {
                    if (!row[x] && x > start)
                    {
                        path.Add($"m{start - pen} 0h{x - start}");
                        pen = x;
                    }

                    start = row[x] ? start : x + 1;
                }
            }

            var size = code.ModuleMatrix.Count;
            return Markup.Of($"""<svg viewBox="0 0 {size} {size}" role="img" aria-label="QR code"><path d="{path}"/></svg>""");
        }
        catch (DataTooLongException)
        {
            return Markup.Of($"<span>This id is too long for a QR code.</span>");
        }
    }
}
