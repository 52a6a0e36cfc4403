using Sketch.Linq.Calendars;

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
        (long stamp, DateTimeOffset wall) = (provider.GetTimestamp(), provider.GetUtcNow());
        if (IsFresh(seen) && seen!.Wall <= wall)
        {
            return seen.Result;
        }

        // Ages count from this call, so all who wait here can share one read that began after they came, however slow it is.
        lock (_renewing)
        {
            if (_last == seen || !IsFresh(_last))
            {
                _last = new(CoarseClock.Now, provider.GetTimestamp(), provider.GetUtcNow(), read());
            }

            return _last!.Result;
        }

        // Windows follow the wall clock, so a jump of that ages a reading too.
        bool IsFresh(Reading? reading) =>
            reading is not null && provider.GetElapsedTime(reading.Stamp, stamp) < maxAge && wall - reading.Wall < maxAge;
    }

    /// <summary>A result, with the times from before it was read.</summary>
    private sealed record Reading(long Counter, long Stamp, DateTimeOffset Wall, TResult Result);
}
