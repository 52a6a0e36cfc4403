using System.Globalization;
using Examples.Common;

namespace Examples.Tests;

public class TimestampTests
{
    [Theory]
    [InlineData("2024-07-13T08:30:00Z", "2024-07-13 08:30:00")]
    [InlineData("2024-07-13 14:00:00.123456789+05:30", "2024-07-13 08:30:00")]
    [InlineData("2024-07-13T09:30:00+0100", "2024-07-13 08:30:00")]
    [InlineData("2024-07-13 08:30:00+00", "2024-07-13 08:30:00")]
    [InlineData("2024-07-13 08:30:00 UTC", "2024-07-13 08:30:00")]
    [InlineData("2024-07-13 10:30:00,250", "2024-07-13 08:30:00")]
    [InlineData("2024/7/13 10:30", "2024-07-13 08:30:00")]
    [InlineData("2024-01-13", "2024-01-12 23:00:00")]
    [InlineData("20240113", "2024-01-12 23:00:00")]
    [InlineData("20240713T083000Z", "2024-07-13 08:30:00")]
    [InlineData("13/Jul/2024:04:30:00 -0400", "2024-07-13 08:30:00")]
    [InlineData("Sat, 13 Jul 2024 08:30:00 GMT", "2024-07-13 08:30:00")]
    [InlineData("July 13, 2024 10:30 AM", "2024-07-13 08:30:00")]
    [InlineData("13-Jul-2024 10:30", "2024-07-13 08:30:00")]
    [InlineData("13.07.2024 10:30", "2024-07-13 08:30:00")]
    [InlineData("7/13/2024 10:30:00 PM", "2024-07-13 20:30:00")]
    [InlineData("7/7/2024 10:30", "2024-07-07 08:30:00")]
    [InlineData("1720859400", "2024-07-13 08:30:00")]
    [InlineData("1720859400.25", "2024-07-13 08:30:00")]
    [InlineData("1720859400250", "2024-07-13 08:30:00")]
    [InlineData("1720859400250000000", "2024-07-13 08:30:00")]
    [InlineData("2024-10-27 02:30", "2024-10-27 00:30:00")]
    [InlineData("02/03/2024 10:00", "2024-03-02 09:00:00", DateOrder.Dmy)]
    [InlineData("02/03/24 10:00", "2024-02-03 09:00:00", DateOrder.Mdy)]
    public void A_time_is_read_in_its_own_offset_or_else_in_the_zone(string text, string utc, DateOrder? order = null) =>
        Parse(text, order).UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture).Should().Be(utc);

    [Theory]
    [InlineData("02/03/2024", "02/03/2024 is ambiguous. Pass --date-order")]
    [InlineData("24/03/13", "is ambiguous")]
    [InlineData("13/03/2024", "month 13", DateOrder.Mdy)]
    [InlineData("2024-03-31 02:30", "Europe/Berlin skipped")]
    [InlineData("2024-02-30", "not a date")]
    [InlineData("10:30:00.1234", "not a date")]
    [InlineData("Jul 13 10:30:00 +0100", "not a date")]
    [InlineData("2024-07-13 10:30 CST", "not a date")]
    [InlineData("45486.4375", "not a date")]
    [InlineData("2024.5", "not a date")]
    [InlineData("0001-01-01T00:00:00", "not a date")]
    [InlineData("", "(empty) is not a date")]
    public void A_time_is_never_guessed(string text, string cause, DateOrder? order = null) =>
        FluentActions.Invoking(() => Parse(text, order)).Should().Throw<InputException>().WithMessage($"log, line 7: *{cause}*");

    [Fact]
    public void A_date_whose_midnight_was_skipped_is_still_that_day() =>
        Parse("2018-11-04", null, "America/Sao_Paulo").Date.Should().Be(new DateTime(2018, 11, 4));

    private static DateTimeOffset Parse(string text, DateOrder? order, string zone = "Europe/Berlin") =>
        new Timestamps(TimeFlags.Zone(zone)!, order).Parse(text, new Line(text, "log", 7));
}
