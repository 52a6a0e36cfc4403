using System.Globalization;

namespace Sketch.Linq.Calendars;

/// <summary>Cuts time into numbered steps. Instants are UTC ticks.</summary>
/// <param name="Zone">The time zone whose UTC offset the start and end of a window are reported with.</param>
internal abstract record StepGrid(TimeZoneInfo Zone)
{
    protected const long Day = TimeSpan.TicksPerDay;

    /// <summary>The approximate length of a step in ticks, which is used only to check limits.</summary>
    public abstract long Length { get; }

    /// <summary>Describes the grid in stored bytes. The text is part of the format, and must never change.</summary>
    public abstract string StoredName();

    /// <summary>Parses the stored name of a grid that differs from this one only in its time zone.</summary>
    /// <param name="text">The result of <see cref="StoredName"/> on the stored grid.</param>
    /// <param name="cause">Explains a failure that comparing the two names would not, such as an unknown zone. Otherwise empty.</param>
    /// <returns>The stored grid, numbered like this one, and the shift to add to stored step numbers. Null if the grids differ.</returns>
    public abstract (StepGrid Grid, long Shift)? Recognize(string text, out string cause);

    /// <summary>Whether a step covers the same time here as in a grid that <see cref="Recognize"/> gave.</summary>
    public virtual bool HasSameEdges(StepGrid other, long step) =>
        StartOf(step) == other.StartOf(step) && StartOf(step + 1) == other.StartOf(step + 1);

    /// <summary>Returns a copy of the grid, moved so that a step begins at the local time <paramref name="origin"/>.</summary>
    public abstract StepGrid StartingAt(DateTime origin);

    public abstract long StepOf(long ticks);

    /// <summary>The instant at which a step begins, clamped to the range of <see cref="DateTime"/>.</summary>
    public abstract long StartOf(long step);

    /// <summary>False for a step that the zone's clocks skipped entirely, such as 30 December 2011 in Samoa.</summary>
    public virtual bool Exists(long step) => true;

    /// <summary>Converts an instant to the zone's offset, or to UTC if the local time would be out of range.</summary>
    public DateTimeOffset Show(long ticks)
    {
        long local = ticks + OffsetAt(ticks);
        return local is >= 0 and <= Calendar.LastTick ? new(local, new TimeSpan(local - ticks)) : new(ticks, TimeSpan.Zero);
    }

    /// <summary>The first instant at which the zone's clocks show <paramref name="local"/> or a later time.</summary>
    protected long InstantOf(long local)
    {
        long first = local + Day;
        foreach (long near in (ReadOnlySpan<long>)[local - Day, local, local + Day])
        {
            long candidate = local - OffsetAt(near);
            first = candidate < first && HasCome(candidate) ? candidate : first;
        }

        // If the clocks jump from 02:00 to 03:00, then 02:30 counts as reached at the jump, which neither offset gives. Bisect for it.
        if (HasCome(first - 1))
        {
            for (long before = first - (3 * Day); first - before > 1;)
            {
                long middle = before + ((first - before) / 2);
                (before, first) = HasCome(middle) ? (before, middle) : (middle, first);
            }
        }

        return first;

        bool HasCome(long ticks) => ticks + OffsetAt(ticks) >= local;
    }

    // The zone's offset in ticks, cut to what DateTimeOffset accepts: whole minutes, and at most 14 hours.
    protected long OffsetAt(long ticks) => ReferenceEquals(Zone, TimeZoneInfo.Utc) ? 0 : TimeSpan.TicksPerMinute * Math.Clamp(
        Zone.GetUtcOffset(new DateTime(Math.Clamp(ticks, 0, Calendar.LastTick), DateTimeKind.Utc)).Ticks / TimeSpan.TicksPerMinute,
        -840,
        840);
}

/// <summary>Steps of one length, counted from <paramref name="Offset"/> before the Unix epoch.</summary>
internal sealed record FixedGrid(long Step, TimeZoneInfo Zone, long Offset) : StepGrid(Zone)
{
    public override long Length => Step;

    private long Origin => DateTime.UnixEpoch.Ticks - Offset;

    private string NamePrefix => FormattableString.Invariant($"{new TimeSpan(Step):c} at the offset ");

    public override string StoredName() => FormattableString.Invariant($"{NamePrefix}{new TimeSpan(Offset):c}");

    public override (StepGrid Grid, long Shift)? Recognize(string text, out string cause)
    {
        cause = "";
        return text.StartsWith(NamePrefix, StringComparison.Ordinal)
            && TimeSpan.TryParseExact(text.AsSpan(NamePrefix.Length), "c", CultureInfo.InvariantCulture, out TimeSpan offset)
            && offset.Ticks is > -Calendar.LastTick and < Calendar.LastTick
            && Math.DivRem(Offset - offset.Ticks, Step) is (long shift, 0)
            ? (this, shift)
            : null;
    }

    public override StepGrid StartingAt(DateTime origin) =>
        this with { Offset = (DateTime.UnixEpoch.Ticks - InstantOf(origin.Ticks)) % Step };

    public override long StepOf(long ticks) => Calendar.Floor(ticks - Origin, Step);

    public override long StartOf(long step) => (long)Int128.Clamp(Origin + Math.BigMul(step, Step), 0, Calendar.LastTick);
}
