using System.Text;
using System.Text.RegularExpressions;
using FieldKit.Shared.Input;

namespace FieldKit.Testing;

/// <summary>Feeds a reader damaged copies of a good file. Each must end in a result or in a refusal with a cause.</summary>
internal static partial class Mutants
{
    private static readonly string[] OddValues =
        ["0", "-1", "1", "2", "1e308", "-1e308", "1e-300", "NaN", "2147483647", "99999999999999999999", "", "$", "null", "x",
            "0.0001", "90", "1000000"];

    /// <summary>Set FIELDKIT_MUTANTS to try more than the quick default.</summary>
    private static int Count => int.TryParse(Environment.GetEnvironmentVariable("FIELDKIT_MUTANTS"), out var count) ? count : 200;

    /// <summary>Returns how many were read and how many refused. Any other ending throws, with the seed.</summary>
    public static (int Read, int Refused) Feed(byte[] original, Action<byte[]> read)
    {
        var refused = 0;
        for (var seed = 0; seed < Count; seed++)
        {
            var random = new Random(seed);
            var text = Encoding.Latin1.GetString(original);
            for (var changes = random.Next(1, 4); changes > 0 && text.Length > 0; changes--)
            {
                text = Mutate(text, random);
            }

            try
            {
                read(Encoding.Latin1.GetBytes(text));
            }
            catch (InputException refusal) when (refusal.Errors.Count > 0 && refusal.Errors.All(error => error.Cause.Length > 10))
            {
                refused++;
            }
            catch (Exception crash)
            {
                throw new InvalidOperationException($"The mutant of seed {seed} crashed its reader.", crash);
            }
        }

        return (Count - refused, refused);
    }

    private static string Mutate(string text, Random random)
    {
        var at = random.Next(text.Length);
        var length = Math.Min(random.Next(1, 40), text.Length - at);
        var (words, lines) = (Word().Matches(text), text.Split('\n').ToList());
        string Replace(Match word, string with) => text.Remove(word.Index, word.Length).Insert(word.Index, with);
        switch (random.Next(12))
        {
            case 0:
                return text[..at];
            case 1:
                return text.Remove(at, length);
            case 2:
                return text.Insert(random.Next(text.Length), text.Substring(at, length));
            case 3:
                lines.RemoveRange(random.Next(lines.Count - lines.Count / 2), Math.Min(random.Next(1, 3), lines.Count / 2));
                return string.Join('\n', lines);
            case < 8 when words.Count > 0:
                return Replace(words[random.Next(words.Count)], OddValues[random.Next(OddValues.Length)]);
            case < 11 when words.Count > 0:
                return Replace(words[random.Next(words.Count)], words[random.Next(words.Count)].Value);
            default:
                return text.Remove(at, 1).Insert(at, ((char)random.Next(256)).ToString());
        }
    }

    [GeneratedRegex(@"-?[0-9.]+|[A-Za-z_]+")]
    private static partial Regex Word();
}
