using System.Globalization;
using System.Text.RegularExpressions;

namespace Examples.Common;

/// <summary>Which comes first in a date such as 02/03/2026.</summary>
public enum DateOrder
{
    Dmy,
    Mdy,
}

/// <summary>Reads times as logs, databases and spreadsheets write them, and refuses a date that could be two days.</summary>
/// <param name="zone">The zone of times that name no offset.</param>
/// <param name="order">The order of day and month, if the user gave it.</param>
public sealed partial class Timestamps(TimeZoneInfo zone, DateOrder? order)
{
    private const DateTimeStyles Styles = DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault;
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly string[] Compact = ["yyyyMMdd", "yyyyMMddHHmmssK", "yyyyMMdd'T'HHmmss.FFFFFFFK"];

    private bool _warned;

    public static bool TryParseLogTime(ReadOnlySpan<char> text, out DateTimeOffset time) =>
        DateTimeOffset.TryParseExact(text, "d/MMM/yyyy:HH:mm:ss zzz", Invariant, DateTimeStyles.None, out time);

    public DateTimeOffset Parse(string text, Line line)
    {
        if (TryParseLogTime(text, out DateTimeOffset logged))
        {
            return logged;
        }

        // From 2001 on, the number of digits tells seconds from milli-, micro- and nanoseconds.
        if (UnixTime().Match(text) is { Success: true } unix)
        {
            return DateTimeOffset.UnixEpoch.AddTicks(long.Parse(unix.Value.Replace(".", "").PadRight(17, '0').AsSpan(0, 17), Invariant));
        }

        string plain = DecimalComma().Replace(UtcSuffix().Replace(YearFirst(text, line), "Z"), ".");
        bool parsed = WholeDate().IsMatch(plain)
            ? DateTime.TryParse(plain, Invariant, Styles, out DateTime time)
            : DateTime.TryParseExact(plain, Compact, Invariant, Styles, out time);
        if (!parsed || time.Year is < 1900 or > 2999)
        {
            throw line.Fault(
                $"{Cli.Shorten(text)} is not a date from 1900 to 2999, such as 2026-03-02, 2026-03-02T09:00:00+01:00 or a Unix time.");
        }

        return time.Kind == DateTimeKind.Utc ? time : InZone(time, text, line);
    }

    private string YearFirst(string text, Line line)
    {
        if (YearLast().Match(text) is not { Success: true } date)
        {
            return text;
        }

        (int first, int second, int year) = (Number(1), Number(2), Number(3));
        bool shortYear = year < 100;
        if (order is null && (shortYear || (first != second && first <= 12 && second <= 12)))
        {
            throw line.Fault(
                $"the date {date.Value} is ambiguous. Pass --date-order dmy if the day comes first, or mdy if the month does.");
        }

        (int day, int month) = order == DateOrder.Dmy || (order is null && first > 12) ? (first, second) : (second, first);
        return month <= 12
            ? $"{Invariant.Calendar.ToFourDigitYear(year)}-{month:D2}-{day:D2}{text[date.Length..]}"
            : throw line.Fault($"the date {date.Value} would have month {month}. Correct it, or --date-order.");

        int Number(int group) => int.Parse(date.Groups[group].ValueSpan, Invariant);
    }

    private DateTimeOffset InZone(DateTime time, string text, Line line)
    {
        if (zone.IsInvalidTime(time))
        {
            // Where clocks go forward at midnight, a bare date still means the day.
            return time.TimeOfDay == TimeSpan.Zero && !text.Contains(':')
                ? InZone(time.AddHours(12), text, line)
                : throw line.Fault($"the clocks of {zone.Id} skipped {text}. Name the zone that it was written in, as in --file-zone UTC.");
        }

        if (!zone.IsAmbiguousTime(time))
        {
            return new(time, zone.GetUtcOffset(time));
        }

        if (!_warned)
        {
            _warned = true;
            Cli.Warn(line.Fault($"the clocks of {zone.Id} showed {text} twice. Such times are taken as the first.").Message);
        }

        return new(time, zone.GetAmbiguousTimeOffsets(time).Max());
    }

    [GeneratedRegex(@"^[1-9][0-9]{9}([0-9]{3}){0,3}(\.[0-9]+)?$")]
    private static partial Regex UnixTime();

    [GeneratedRegex(@"^([0-9]{1,2})[/.-] ?([0-9]{1,2})[/.-] ?([0-9]{4}|[0-9]{2})(?![0-9])")]
    private static partial Regex YearLast();

    // The parser would fill in a missing year or day.
    [GeneratedRegex(@"^\d{4}\W\d\d?\W\d|\d(,?\s|\W[a-zA-Z]+\W+)\d{4}\b")]
    private static partial Regex WholeDate();

    [GeneratedRegex(@"(?<=:[0-9]{2}),(?=[0-9])")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"\s*UTC$")]
    private static partial Regex UtcSuffix();
}
