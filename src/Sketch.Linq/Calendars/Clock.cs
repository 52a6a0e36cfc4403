namespace Sketch.Linq.Calendars;

/// <summary>A reading of a <see cref="Clock"/>: the time since the pass began, which never jumps, and the wall clock, which may.</summary>
internal readonly record struct Moment(TimeSpan Elapsed, long UtcTicks);

/// <summary>The clock of one run of a query: a <see cref="TimeProvider"/>, or in Rx a scheduler.</summary>
/// <param name="isSystem">Whether this is the system's clock, in which case <see cref="CoarseClock"/> can replace most readings.</param>
internal abstract class Clock(bool isSystem)
{
    /// <summary>A deadline that never comes.</summary>
    public static readonly TimeSpan Never = TimeSpan.MaxValue;

    private long _coarseTime;
    private TimeSpan _lastElapsed;

    public abstract TimeSpan Elapsed { get; }

    public abstract DateTimeOffset UtcNow { get; }

    public Moment Now => new(Elapsed, UtcNow.UtcTicks);

    public static Clock Of(TimeProvider? provider) => new Provided(provider ?? TimeProvider.System);

    public static TimeSpan Earlier(TimeSpan first, TimeSpan second) => first < second ? first : second;

    /// <summary>
    /// Reads the clock. To save time, it returns false instead if the system's millisecond counter has not moved since the last reading and
    /// <paramref name="due"/> is certainly still ahead.
    /// </summary>
    public bool TryRead(TimeSpan due, out Moment now)
    {
        long coarseTime = isSystem ? CoarseClock.Now : 0;
        if (isSystem && coarseTime < CoarseClock.Deadline(_coarseTime, due.Ticks - _lastElapsed.Ticks, mostMilliseconds: 1))
        {
            now = default;
            return false;
        }

        now = Now;
        _coarseTime = coarseTime;
        _lastElapsed = now.Elapsed;
        return true;
    }

    private sealed class Provided(TimeProvider provider) : Clock(provider == TimeProvider.System)
    {
        private readonly long _started = provider.GetTimestamp();

        public override TimeSpan Elapsed => provider.GetElapsedTime(_started);

        public override DateTimeOffset UtcNow => provider.GetUtcNow();
    }
}
