using System.CommandLine;
using System.Globalization;
using System.Numerics;
using Fleet.Formats.Input;

namespace Fleet.Cli;

/// <summary>An option that takes a number within limits.</summary>
internal sealed class NumberFlag<T> : Option<T>
    where T : struct, INumber<T>
{
    public NumberFlag(string name, string description, T fallback, T min, T max)
        : base(name)
    {
        (Description, HelpName, DefaultValueFactory) = (description, "N", _ => fallback);
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (!T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                || !(number >= min && number <= max))
            {
                result.AddError($"{name}: expected a number from {min} to {max}, but found {Wording.Quote(text)}.");
            }

            return number;
        };
    }
}
