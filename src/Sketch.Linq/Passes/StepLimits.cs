using Sketch.Linq.Calendars;

namespace Sketch.Linq.Passes;

/// <summary>Keeps wild timestamps from moving event time on, and from opening steps without end.</summary>
internal sealed class StepLimits(TimeWindows windows, long bytesPerStep)
{
    /// <summary>The steps that trusted items may keep open, in any order or while a partition lags.</summary>
    public const int MostOpen = 1_000_000;

    // For how long every item must be ahead before time goes on without them.
    private const long Patience = 5 * TimeSpan.TicksPerMinute;

    private readonly int _mostAhead = (int)Math.Clamp(WindowSize.MaxBytes / Math.Max(1, bytesPerStep), 1, 1000);
    private readonly PriorityQueue<long, long> _ahead = new();
    private long _now;

    public Clock Clock { get; set; } = null!;

    /// <summary>The latest timestamp that was near enough to the clock, when that was last read.</summary>
    public long TrustedUntil { get; private set; } = windows.MaxAhead is null ? long.MaxValue : -1;

    /// <summary>The clock's time, if no timestamp has been trusted for minutes; otherwise -1.</summary>
    public long ClockIfAllAhead(long allAheadSince) => _now - Patience >= allAheadSince ? _now : -1;

    /// <param name="ticks">An item's timestamp.</param>
    /// <param name="allAheadSince">The clock's time at the first of an unbroken run of items from the future, or the greatest long.</param>
    public (bool IsTrusted, long AllAheadSince) Judge(long ticks, long allAheadSince)
    {
        if (ticks > TrustedUntil)
        {
            _now = Clock.UtcNow.UtcTicks;
            TrustedUntil = Calendar.Sum(_now, windows.MaxAhead.GetValueOrDefault().Ticks);
        }

        return ticks <= TrustedUntil ? (true, long.MaxValue) : (false, Math.Min(allAheadSince, _now));
    }

    /// <summary>Says whether one more step may be opened for an item from the future.</summary>
    /// <param name="step">The step.</param>
    /// <param name="reached">The last step that a trusted item or the clock has been in.</param>
    public bool TryOpenAhead(long step, long reached)
    {
        while (_ahead.TryPeek(out long first, out _) && first <= reached)
        {
            _ahead.Dequeue();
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
