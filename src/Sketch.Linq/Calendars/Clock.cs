namespace Sketch.Linq.Calendars;

/// <summary>A reading of a <see cref="Clock"/>: the time since the pass began, which never jumps, and the wall clock, which may.</summary>
internal readonly record struct Moment(TimeSpan Elapsed, long UtcTicks);

/// <summary>The clock of one pass.</summary>
/// <param name="isSystem">Whether it is the system's, whose coarse counter is several times cheaper to read.</param>
internal abstract class Clock(bool isSystem)
{
    /// <summary>How stale a reading can be while the coarse counter stands still. It moves every 16 ms at the slowest.</summary>
    public const long CoarseTicks = 40 * TimeSpan.TicksPerMillisecond;

    private long _counter = long.MinValue;
    private TimeSpan _lastElapsed;

    public abstract TimeSpan Elapsed { get; }

    public abstract DateTimeOffset UtcNow { get; }

    public Moment Now => new(Elapsed, UtcNow.UtcTicks);

    public static Clock Of(TimeProvider? provider) => new Provided(provider ?? TimeProvider.System);

    /// <summary>Reads the clock, unless it has hardly moved since the last call and is surely short of <paramref name="due"/>.</summary>
    public bool TryRead(TimeSpan due, out Moment now)
    {
        long counter = isSystem ? Environment.TickCount64 : 0;
        if (isSystem && counter == _counter && due.Ticks - _lastElapsed.Ticks > CoarseTicks)
        {
            now = default;
            return false;
        }

        now = Now;
        (_counter, _lastElapsed) = (counter, now.Elapsed);
        return true;
    }

    private sealed class Provided(TimeProvider provider) : Clock(provider == TimeProvider.System)
    {
        private readonly long _started = provider.GetTimestamp();

        public override TimeSpan Elapsed => provider.GetElapsedTime(_started);

        public override DateTimeOffset UtcNow => provider.GetUtcNow();
    }
}
