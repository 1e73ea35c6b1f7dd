using FieldKit.Shared.Drawing;
using FieldKit.Shared.Schedules;
using FieldKit.Shared.Sites;

namespace FieldKit.Planner.Reporting.Html;

/// <summary>The wake schedule as a chart, with a row for each position and the independent check's verdict.</summary>
internal static class ScheduleSection
{
    /// <summary>A longer schedule puts several slots in a column.</summary>
    private const int MostColumns = 400;

    private const int RowsOnPage = 70;
    private const int LongestName = 26;
    private const double RowHeight = 16;
    private const double Left = 190;
    private const double Top = 24;
    private const double Width = 780;

    public static Markup Of(PlanSurvey survey)
    {
        if (survey.Site.Schedule is not { Slots: > 0 } schedule)
        {
            return new Markup();
        }

        var hours = survey.Site.Duty.SlotHours;
        var bound = schedule.UpperBound is { } most ? $" As recorded when it was made, none lasts more than {most} slots." : "";
        var partly = schedule.Slots > MostColumns ? " A pale stretch is awake in only some of its slots." : "";
        var charts = survey.Levels.SelectMany(level => level.Positions).Chunk(RowsOnPage).Select(page => Chart(schedule, page));
        return Markup.Of($"""
            <section class="page"><h2>Wake schedule</h2>{Verdict(survey, schedule)}
            <p>{schedule.Slots} slots of {hours} hours: {schedule.Slots * hours / 24:0.#} days.{bound}
            A bar means awake.{partly}</p>
            {Markup.Join(charts)}</section>
            """);
    }

    private static Markup Verdict(PlanSurvey survey, WakeSchedule schedule)
    {
        var check = ScheduleCheck.Of(survey.Scene, schedule);
        var covered = $"Everything is proven covered in {check.CoveredSlots} of its {schedule.Slots} slots.";
        var faults = string.Join("; ", check.Faults.Take(3));
        return check.IsValid
            ? SummarySection.Verdict(true, "The schedule keeps the site's duty rules.", covered)
            : SummarySection.Verdict(false, "The schedule does not keep the site's duty rules:", faults);
    }

    private static Markup Chart(WakeSchedule schedule, Position[] positions)
    {
        var height = Top + positions.Length * RowHeight;
        var chart = Markup.Of($"""<svg class="chart" viewBox="0 0 1000 {height}" role="img" aria-label="Wake schedule">""");
        var step = Sheet.RoundStep(Math.Max(1, schedule.Slots / 5.0));
        for (var slot = 0.0; slot <= schedule.Slots; slot += step)
        {
            var x = Left + Width * slot / schedule.Slots;
            chart.Add($"""<path class="grid" d="M{x} 18V{height}"/><text x="{x}" y="12" text-anchor="middle">{slot}</text>""");
        }

        foreach (var (row, position) in positions.Index())
        {
            var name = position.Id.Length > LongestName ? $"…{position.Id[^(LongestName - 1)..]}" : position.Id;
            var shares = AwakeShares(schedule, position.Id);
            chart.Add($"""
                <g transform="translate(0 {Top + (row + 0.5) * RowHeight})">
                <text x="{Left - 8}" y="4" text-anchor="end">{name}</text>
                <path class="partly" d="{Bars(shares, share => share is > 0 and < 1)}"/>
                <path class="awake" d="{Bars(shares, share => share >= 1)}"/></g>
                """);
        }

        return chart.Add($"</svg>\n");
    }

    /// <summary>For each column, the share of its slots in which the position is awake.</summary>
    private static double[] AwakeShares(WakeSchedule schedule, string position)
    {
        var columns = Math.Min(schedule.Slots, MostColumns);
        long StartOf(long column) => (column * schedule.Slots + columns - 1) / columns;
        var awake = new long[columns];
        foreach (var (start, end) in schedule.Awake.GetValueOrDefault(position, []))
        {
            for (var column = Math.Max(0L, start) * columns / schedule.Slots; column < columns && StartOf(column) < end; column++)
            {
                awake[column] += Math.Min(end, StartOf(column + 1)) - Math.Max(start, StartOf(column));
            }
        }

        return [.. awake.Select((slots, column) => slots / (double)(StartOf(column + 1) - StartOf(column)))];
    }

    private static Markup Bars(double[] shares, Func<double, bool> isDrawn)
    {
        var path = new Markup();
        for (var column = 0; column < shares.Length; column++)
        {
            var first = column;
            while (column < shares.Length && isDrawn(shares[column]))
            {
                column++;
            }

            if (column > first)
            {
                path.Add($"M{Left + Width * first / shares.Length:0.#} 0h{Width * (column - first) / shares.Length:0.#}");
            }
        }

        return path;
    }
}
