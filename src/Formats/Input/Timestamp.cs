using System.Globalization;

namespace Fleet.Formats.Input;

/// <summary>Times as seconds, Unix seconds, a time of day or ISO 8601. A time with no zone is taken as UTC.</summary>
internal static class Timestamp
{
    private const decimal MaxSeconds = 1e11m;

    private static readonly string[] IsoFormats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFF K", "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd HH:mmK", "yyyy-MM-dd HH:mm:ss.FFFFFFFzz", "yyyy-MM-dd HH:mm:ss.FFFFFFF 'UTC'", "yyyy/MM/dd HH:mm:ss.FFFFFFFK",
        "yyyyMMdd'T'HHmmss.FFFFFFFK",
    ];

    /// <summary>In units of 100 ns, because a double cannot hold Unix time finely enough to tell slots apart.</summary>
    public static long Ticks(string text, Location at)
    {
        var invariant = CultureInfo.InvariantCulture;
        if (decimal.TryParse(text, NumberStyles.Float, invariant, out var seconds))
        {
            return Math.Abs(seconds) < MaxSeconds
                ? (long)Math.Round(seconds * TimeSpan.TicksPerSecond)
                : throw at.Expected(
                    "a time in seconds", $"{Wording.Quote(text)}, which is too large. Milliseconds must be divided by 1000");
        }

        if (DateTimeOffset.TryParseExact(
            WithoutNanoseconds(text), IsoFormats, invariant, DateTimeStyles.AssumeUniversal, out var instant))
        {
            return (instant - DateTimeOffset.UnixEpoch).Ticks;
        }

        return text.Count(':') == 2 && TimeSpan.TryParse(text, invariant, out var timeOfDay) && timeOfDay.Days == 0
            ? timeOfDay.Ticks
            : throw at.Expected(
                "seconds, or a date and time with the year first as in 2026-03-01T09:30:00Z, where day and month cannot be mixed up",
                Wording.Quote(text));
    }

    private static string WithoutNanoseconds(string text)
    {
        var fraction = text.IndexOf('.') + 1;
        var digits = fraction == 0 ? 0 : text.Skip(fraction).TakeWhile(char.IsAsciiDigit).Count();
        return digits > 7 ? text.Remove(fraction + 7, digits - 7) : text;
    }
}
