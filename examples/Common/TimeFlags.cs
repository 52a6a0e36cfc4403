using System.CommandLine;

namespace Examples.Common;

/// <summary>The options that say how a file's times are to be read.</summary>
public static class TimeFlags
{
    public static Option<DateOrder> Order { get; } =
        Cli.Choice<DateOrder>("--date-order", "Whether the day or the month comes first in dates such as 02/03/2026.");

    public static Option<string?> FileZone(string fallback) => new("--file-zone")
    {
        Description = $"The time zone of the file's times, where they name no offset. The default is {fallback}.",
    };

    /// <summary>The zone of a name, or null for none.</summary>
    public static TimeZoneInfo? Zone(string? name) => name is null ? null
        : TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? zone) ? zone
        : throw new InputException($"{name} is not a known time zone. Try a name such as UTC, Europe/Berlin or America/New_York.");
}
