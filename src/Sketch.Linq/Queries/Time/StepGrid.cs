namespace Sketch.Linq.Queries;

/// <summary>Cuts time into numbered steps. Instants are UTC ticks.</summary>
/// <param name="Zone">Whose offset the edges are shown with.</param>
internal abstract record StepGrid(TimeZoneInfo Zone)
{
    /// <summary>Roughly how long a step is, in ticks, for the limits.</summary>
    public abstract long Length { get; }

    /// <summary>Names the grid in stored bytes, so the text never changes.</summary>
    public abstract string Describe();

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

    // A DateTimeOffset takes whole minutes, up to 14 hours.
    protected long OffsetAt(long ticks) => ReferenceEquals(Zone, TimeZoneInfo.Utc) ? 0 : TimeSpan.TicksPerMinute * Math.Clamp(
        Zone.GetUtcOffset(new DateTime(Math.Clamp(ticks, 0, Calendar.LastTick), DateTimeKind.Utc)).Ticks / TimeSpan.TicksPerMinute,
        -840,
        840);
}

/// <summary>Steps of one length, counted from the Unix epoch in a zone's standard time.</summary>
internal sealed record FixedGrid(long Step, TimeZoneInfo Zone) : StepGrid(Zone)
{
    private readonly DateTimeOffset _origin = DateTimeOffset.UnixEpoch - Zone.BaseUtcOffset;

    public override long Length => Step;

    public override string Describe() => FormattableString.Invariant($"{new TimeSpan(Step):c} at the offset {Zone.BaseUtcOffset:c}");

    public override long StepOf(long ticks) => Calendar.Floor(ticks - _origin.UtcTicks, Step);

    public override long StartOf(long step) => Calendar.StartOf(step, Step, _origin).UtcTicks;
}
