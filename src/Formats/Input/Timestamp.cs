using System.Globalization;
using System.Text.RegularExpressions;

namespace Fleet.Formats.Input;

/// <summary>How to read a date that ends in its year.</summary>
internal enum DateOrder
{
    /// <summary>Only if it can be read in just one way.</summary>
    Auto,
    DayFirst,
    MonthFirst,
}

/// <summary>Times as seconds, Unix seconds, a time of day or a date. A time with no zone is taken as UTC.</summary>
internal static partial class Timestamp
{
    private const decimal MaxSeconds = 1e11m;

    private static readonly string[] ClockFormats =
        ["H:mm:ss.FFFFFFFK", "H:mm:ss.FFFFFFF K", "H:mm:ss.FFFFFFFzz", "H:mmK", "h:mm:ss.FFFFFFF tt", "h:mm tt"];

    private static readonly string[] Formats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        .. from date in (string[])["yyyy-M-d ", "yyyy-M-d'T'", "yyyy/M/d ", "yyyy.M.d "]
           from clock in ClockFormats
           select date + clock,
        "yyyyMMdd'T'HHmmss.FFFFFFFK", "yyyy-M-d",
    ];

    /// <summary>In units of 100 ns, because a double cannot hold Unix time finely enough to tell slots apart.</summary>
    public static long Ticks(string text, Location at)
    {
        if (decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds))
        {
            return Math.Abs(seconds) < MaxSeconds
                ? (long)Math.Round(seconds * TimeSpan.TicksPerSecond)
                : throw at.Expected(
                    "a time in seconds", $"{Wording.Quote(text)}, which is too large. Milliseconds must be divided by 1000");
        }

        return Instant(text) ?? TimeOfDay(text) ?? throw at.Expected(
            "seconds, or a date and time with the year first as in 2026-03-01T09:30:00Z", Wording.Quote(text));
    }

    public static long? TimeOfDay(string text) =>
        text.Count(':') == 2 && TimeSpan.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out var time)
            && time.Days == 0
            ? time.Ticks
            : null;

    /// <summary>What a date such as 01/02/2026 10:00 can mean: one time, two, or none for any other text.</summary>
    public static long[] ReadingsOfLocal(string text, DateOrder order)
    {
        if (YearLast().Match(text) is not { Success: true, Groups: [_, var first, var second, var year, var clock] })
        {
            return [];
        }

        long?[] readings =
        [
            order == DateOrder.MonthFirst ? null : Instant($"{year}-{second}-{first} {clock}".TrimEnd()),
            order == DateOrder.DayFirst ? null : Instant($"{year}-{first}-{second} {clock}".TrimEnd()),
        ];
        return [.. readings.OfType<long>().Distinct()];
    }

    private static long? Instant(string text) => DateTimeOffset.TryParseExact(
        Tidied(text), Formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var instant)
            ? (instant - DateTimeOffset.UnixEpoch).Ticks
            : null;

    // ISO 8601 allows a decimal comma, and finer fractions than the parser does.
    private static string Tidied(string text) =>
        Fraction().Replace(text.ToUpperInvariant().Replace('\u202F', ' ').Replace('\u00A0', ' ').Replace(" UTC", "Z"), ".$1$2");

    [GeneratedRegex(@"(?<=[0-9]{2}:?[0-9]{2}:?[0-9]{2})(?:,([0-9]{1,7})|\.([0-9]{7})(?=[0-9]))[0-9]*")]
    private static partial Regex Fraction();

    [GeneratedRegex(@"^([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})(?:,? +(.*))?$")]
    private static partial Regex YearLast();
}
