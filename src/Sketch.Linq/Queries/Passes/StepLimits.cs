using System.Globalization;

namespace Sketch.Linq.Queries;

/// <summary>Keeps wild timestamps from moving event time on, and from opening steps without end.</summary>
internal sealed class StepLimits(TimeWindows windows, long bytesPerStep, Clock clock)
{
    private const int MostInAnyOrder = 1_000_000;

    // For how long every item must be ahead before time goes on without them.
    private const long Patience = 5 * TimeSpan.TicksPerMinute;

    private readonly int _mostAhead = (int)Math.Clamp(WindowSize.MaxBytes / Math.Max(1, bytesPerStep), 1, 1000);
    private readonly PriorityQueue<long, long> _ahead = new();
    private long _now;
    private long _allAheadSince = long.MaxValue;

    /// <summary>The latest timestamp that was near enough to the clock, when that was last read.</summary>
    public long TrustedUntil { get; private set; } = windows.MaxAhead is null ? long.MaxValue : -1;

    /// <summary>The clock's time, if no timestamp has been trusted for minutes; otherwise -1.</summary>
    public long ClockIfAllAhead => _now - Patience >= _allAheadSince ? _now : -1;

    public bool Trusts(long ticks)
    {
        if (ticks > TrustedUntil)
        {
            _now = clock.UtcNow.UtcTicks;
            TrustedUntil = Calendar.Sum(_now, windows.MaxAhead.GetValueOrDefault().Ticks);
        }

        _allAheadSince = ticks <= TrustedUntil ? long.MaxValue : Math.Min(_allAheadSince, _now);
        return ticks <= TrustedUntil;
    }

    /// <summary>Says whether one more step may be opened.</summary>
    /// <param name="step">The step.</param>
    /// <param name="isTrusted">Whether its item is near enough to the clock.</param>
    /// <param name="current">The step that time has reached.</param>
    /// <param name="open">How many are open.</param>
    /// <exception cref="InvalidOperationException">Items may come in any order, and have filled too many steps.</exception>
    public bool TryOpen(long step, bool isTrusted, long current, int open)
    {
        while (_ahead.TryPeek(out long reached, out _) && reached <= current)
        {
            _ahead.Dequeue();
        }

        if (isTrusted)
        {
            return open < MostInAnyOrder ? true : throw new InvalidOperationException(string.Create(
                CultureInfo.InvariantCulture,
                $"The items fall in more than {MostInAnyOrder:N0} steps, and in any order each stays in memory until the source ends. " +
                $"Check the timestamps, use a longer step, or set a finite AllowedLateness."));
        }

        if (_ahead.Count >= _mostAhead)
        {
            return false;
        }

        _ahead.Enqueue(step, step);
        return true;
    }

    public void Resume(IEnumerable<long> stepsAhead) => _ahead.EnqueueRange(stepsAhead.Select(step => (step, step)));
}
