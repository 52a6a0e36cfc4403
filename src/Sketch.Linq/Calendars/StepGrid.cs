using System.Globalization;

namespace Sketch.Linq.Calendars;

/// <summary>Cuts time into numbered steps. Instants are UTC ticks.</summary>
/// <param name="Zone">Whose offset the edges are shown with.</param>
internal abstract record StepGrid(TimeZoneInfo Zone)
{
    protected const long Day = TimeSpan.TicksPerDay;

    /// <summary>Roughly how long a step is, in ticks, for the limits.</summary>
    public abstract long Length { get; }

    /// <summary>Names the grid in stored bytes, so the text never changes.</summary>
    public abstract string StoredName();

    /// <summary>Reads the text of a grid that is this one in another zone.</summary>
    /// <param name="text">What that grid's <see cref="StoredName"/> gave.</param>
    /// <param name="cause">A sentence on why not, if the two texts don't show it.</param>
    /// <returns>That grid with our step numbers, and what those add to its own; or null.</returns>
    public abstract (StepGrid Grid, long Shift)? Recognize(string text, out string cause);

    /// <summary>Whether a step covers the same time here as in a grid that <see cref="Recognize"/> gave.</summary>
    public virtual bool HasSameEdges(StepGrid other, long step) =>
        StartOf(step) == other.StartOf(step) && StartOf(step + 1) == other.StartOf(step + 1);

    /// <summary>The grid of the same steps, of which one begins at a local time.</summary>
    public abstract StepGrid StartingAt(DateTime origin);

    public abstract long StepOf(long ticks);

    /// <summary>Where a step begins, or the calendar's end if that is nearer.</summary>
    public abstract long StartOf(long step);

    /// <summary>False for a step that a zone skipped whole.</summary>
    public virtual bool Exists(long step) => true;

    public DateTimeOffset Show(long ticks)
    {
        long local = ticks + OffsetAt(ticks);
        return local is >= 0 and <= Calendar.LastTick ? new(local, new TimeSpan(local - ticks)) : new(ticks, TimeSpan.Zero);
    }

    /// <summary>The first instant at which the zone's clocks show a time, or a later one.</summary>
    protected long InstantOf(long local)
    {
        long first = local + Day;
        foreach (long near in (ReadOnlySpan<long>)[local - Day, local, local + Day])
        {
            long candidate = local - OffsetAt(near);
            first = candidate < first && HasCome(candidate) ? candidate : first;
        }

        // Clocks that jump over the time, rather than from it, bring it sooner than either offset says.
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

    // A DateTimeOffset takes whole minutes, up to 14 hours.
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

    private string Lead => FormattableString.Invariant($"{new TimeSpan(Step):c} at the offset ");

    public override string StoredName() => FormattableString.Invariant($"{Lead}{new TimeSpan(Offset):c}");

    public override (StepGrid Grid, long Shift)? Recognize(string text, out string cause)
    {
        cause = "";
        return text.StartsWith(Lead, StringComparison.Ordinal)
            && TimeSpan.TryParseExact(text.AsSpan(Lead.Length), "c", CultureInfo.InvariantCulture, out TimeSpan offset)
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
