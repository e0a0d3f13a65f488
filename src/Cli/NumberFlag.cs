using System.CommandLine;
using System.Globalization;
using System.Numerics;
using Fleet.Formats.Input;

namespace Fleet.Cli;

/// <summary>An option that takes a number from a minimum to a maximum, both included.</summary>
internal sealed class NumberFlag<T> : Option<T>
    where T : struct, INumber<T>
{
    public NumberFlag(string name, string description, T defaultValue, T min, T max)
        : base(name)
    {
        Description = description;
        HelpName = "N";
        DefaultValueFactory = _ => defaultValue;
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            var isNumber = T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
            var isInRange = number >= min && number <= max;
            if (!isNumber || !isInRange)
            {
                result.AddError($"{name}: expected a number from {min} to {max}, but found {Wording.Quote(text)}.");
            }

            return number;
        };
    }
}
