using System.Globalization;
using System.Text;

namespace FieldKit.Planner.Importing;

/// <summary>Readable, distinct ids: "Meeting room" becomes meeting-room, or meeting-room-01 when there are several.</summary>
internal static class RoomIds
{
    private const int LongestStem = 40;

    public static List<string> For(IReadOnlyList<DraftRoom> rooms)
    {
        var stems = rooms.Select(room => room.LabelIsId ? room.Label : Slug(room.Label)).ToList();
        var uses = stems.CountBy(stem => stem).ToDictionary();
        var taken = stems.Where(stem => uses[stem] == 1).ToHashSet();
        var numbers = new Dictionary<string, int>();
        return stems.ConvertAll(stem => uses[stem] == 1 ? stem : Numbered(stem));

        string Numbered(string stem)
        {
            while (true)
            {
                numbers[stem] = numbers.GetValueOrDefault(stem) + 1;
                var id = $"{stem}-{numbers[stem].ToString(uses[stem] < 10 ? "0" : "00", CultureInfo.InvariantCulture)}";
                if (taken.Add(id))
                {
                    return id;
                }
            }
        }
    }

    private static string Slug(string label)
    {
        var slug = new StringBuilder();
        foreach (var letter in label.ToLowerInvariant().Replace("'", "").EnumerateRunes().Take(LongestStem))
        {
            var isMark = Rune.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark
                or UnicodeCategory.SpacingCombiningMark;
            if (Rune.IsLetterOrDigit(letter) || isMark)
            {
                slug.Append(letter.ToString());
            }
            else if (slug.Length > 0 && slug[^1] != '-')
            {
                slug.Append('-');
            }
        }

        return slug.Length == 0 ? "room" : slug.ToString().TrimEnd('-');
    }
}
