namespace Sketch.Linq.Live;

/// <summary>The last result of a costly read, which callers share for as long as it is fresh enough for them.</summary>
internal sealed class SharedReading<TResult>(Func<TResult> read, TimeProvider provider)
{
    private readonly Lock _renewing = new();
    private readonly bool _isSystem = provider == TimeProvider.System;
    private volatile Reading? _last;

    // The system's coarse counter is far cheaper to read than its clock.
    public TResult NoOlderThan(TimeSpan maxAge) => _isSystem && _last is Reading last &&
        CoarseClock.Now < CoarseClock.Deadline(last.Counter, maxAge.Ticks, mostMilliseconds: long.MaxValue)
        ? last.Result
        : Renewed(maxAge);

    private TResult Renewed(TimeSpan maxAge)
    {
        Reading? seen = _last;
        long stamp = provider.GetTimestamp();
        DateTimeOffset wall = provider.GetUtcNow();
        if (IsFresh(seen) && seen!.Wall <= wall)
        {
            return seen.Result;
        }

        // Age is measured at the start of this call, so all threads that wait here can share one read, however long that takes.
        lock (_renewing)
        {
            if (_last == seen || !IsFresh(_last))
            {
                _last = new(CoarseClock.Now, provider.GetTimestamp(), provider.GetUtcNow(), read());
            }

            return _last!.Result;
        }

        // Windows follow the wall clock, so a reading is also stale if that clock has jumped ahead.
        bool IsFresh(Reading? reading) =>
            reading is not null && provider.GetElapsedTime(reading.Stamp, stamp) < maxAge && wall - reading.Wall < maxAge;
    }

    /// <summary>A result, with the coarse counter, the timestamp and the wall clock from just before it was read.</summary>
    private sealed record Reading(long Counter, long Stamp, DateTimeOffset Wall, TResult Result);
}
