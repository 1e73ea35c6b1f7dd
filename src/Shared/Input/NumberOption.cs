using System.CommandLine;

namespace FieldKit.Shared.Input;

/// <summary>Options that take a number with decimals.</summary>
internal static class NumberOption
{
    /// <summary>The library's own parser takes a comma for a thousands mark, and so would read 2,7 as 27.</summary>
    public static Option<double?> WithEitherDecimalMark(this Option<double?> option)
    {
        option.CustomParser = given =>
        {
            var text = given.Tokens[^1].Value;
            var number = NumberText.Of(text);
            if (number.IsAmbiguous && text.Contains(','))
            {
                given.AddError($"{option.Name}: {Spelling.Quote(text)} could be {number.WithComma} or {number.WithPoint}; "
                    + "write one of these");
            }
            else if (!number.IsNumber)
            {
                given.AddError($"{option.Name}: {Spelling.Quote(text)} is not a number");
            }

            return number.With(DecimalMark.Point);
        };
        return option;
    }
}
