using System.Globalization;
using System.Text.RegularExpressions;

namespace Fleet.Formats.Input;

/// <summary>How to read a date that ends in its year.</summary>
internal enum DateOrder
{
    /// <summary>Accepts a date only if it can be read in just one way.</summary>
    Auto,
    DayFirst,
    MonthFirst,
}

/// <summary>Parses times given as seconds, Unix seconds, a time of day or a date. A time with no zone is UTC.</summary>
internal static partial class Timestamp
{
    // A Unix time in seconds is far below this, and one in milliseconds is above it.
    private const decimal MaxSeconds = 1e11m;

    private static readonly string[] DateFormats = ["yyyy-M-d ", "yyyy-M-d'T'", "yyyy/M/d ", "yyyy.M.d "];

    private static readonly string[] ClockFormats =
        ["H:mm:ss.FFFFFFFK", "H:mm:ss.FFFFFFF K", "H:mm:ss.FFFFFFFzz", "H:mmK", "h:mm:ss.FFFFFFF tt", "h:mm tt"];

    private static readonly string[] InstantFormats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        .. DateFormats.SelectMany(date => ClockFormats.Select(clock => date + clock)),
        "yyyyMMdd'T'HHmmss.FFFFFFFK",
        "yyyy-M-d",
    ];

    /// <summary>
    /// Parses seconds, a date with the year first, or a time of day. The result is in ticks of 100 ns, because a double cannot
    /// hold Unix time finely enough to tell slots apart. A date counts from the Unix epoch.
    /// </summary>
    public static long Ticks(string text, Location at)
    {
        if (!decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds))
        {
            var ticks = Instant(text) ?? TimeOfDay(text);
            return ticks ?? throw at.Expected(
                "seconds, or a date and time with the year first as in 2026-03-01T09:30:00Z", Wording.Quote(text));
        }

        if (Math.Abs(seconds) >= MaxSeconds)
        {
            throw at.Expected(
                "a time in seconds", $"{Wording.Quote(text)}, which is too large. Milliseconds must be divided by 1000");
        }

        return (long)Math.Round(seconds * TimeSpan.TicksPerSecond);
    }

    /// <summary>Returns the ticks since midnight of a time such as 09:30:00.5, or null for any other text.</summary>
    public static long? TimeOfDay(string text)
    {
        if (text.Count(':') != 2 || !TimeSpan.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out var time))
        {
            return null;
        }

        return time.Days == 0 ? time.Ticks : null;
    }

    /// <summary>
    /// Returns the times, in ticks, that a date such as 01/02/2026 10:00 can mean. There are two if the day and the month could
    /// be either way round, and none for any other kind of text.
    /// </summary>
    public static long[] ReadingsOfYearLastDate(string text, DateOrder order)
    {
        if (YearLast().Match(text) is not { Success: true, Groups: [_, var first, var second, var year, var clock] })
        {
            return [];
        }

        var dayFirst = order == DateOrder.MonthFirst ? null : Instant($"{year}-{second}-{first} {clock}".TrimEnd());
        var monthFirst = order == DateOrder.DayFirst ? null : Instant($"{year}-{first}-{second} {clock}".TrimEnd());
        long?[] readings = [dayFirst, monthFirst];
        return [.. readings.OfType<long>().Distinct()];
    }

    // Returns the ticks since the Unix epoch of a date with the year first, or null for any other text.
    private static long? Instant(string text)
    {
        var isInstant = DateTimeOffset.TryParseExact(
            ToParserForm(text), InstantFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var instant);
        return isInstant ? (instant - DateTimeOffset.UnixEpoch).Ticks : null;
    }

    private static string ToParserForm(string text)
    {
        var plain = text.ToUpperInvariant().Replace('\u202F', ' ').Replace('\u00A0', ' ').Replace(" UTC", "Z");

        // ISO 8601 allows a decimal comma, and more than the seven decimals that the parser takes.
        return Fraction().Replace(plain, ".$1$2");
    }

    [GeneratedRegex(@"(?<=[0-9]{2}:?[0-9]{2}:?[0-9]{2})(?:,([0-9]{1,7})|\.([0-9]{7})(?=[0-9]))[0-9]*")]
    private static partial Regex Fraction();

    [GeneratedRegex(@"^([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})(?:,? +(.*))?$")]
    private static partial Regex YearLast();
}
