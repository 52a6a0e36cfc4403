namespace Sketch.Linq.Passes;

/// <summary>Keeps timestamps from the far future from moving event time on, and from opening steps without end.</summary>
/// <param name="maxAhead">How far past the clock a timestamp may be and still be trusted, or null to trust all.</param>
/// <param name="bytesPerStep">How large the state of one step can grow.</param>
internal sealed class FutureGuard(TimeSpan? maxAhead, long bytesPerStep)
{
    // If every item of a partition is from the future for this long, the partition goes by the clock.
    private const long Patience = 5 * TimeSpan.TicksPerMinute;

    private readonly int _mostAhead = (int)Math.Clamp(WindowSize.MaxBytes / Math.Max(1, bytesPerStep), 1, 1000);
    private readonly PriorityQueue<long, long> _stepsAhead = new();
    private long _now;

    /// <summary>The latest timestamp that can be trusted, as of our last reading of the clock.</summary>
    public long TrustedUntil { get; private set; } = maxAhead is null ? Calendar.LastTick + 1 : Partition.NoTime;

    /// <summary>Says whether a timestamp is near enough to the clock, and updates <see cref="Partition.AllAheadSince"/>.</summary>
    public bool Trusts(long ticks, Partition partition, Clock clock)
    {
        if (ticks > TrustedUntil)
        {
            _now = clock.UtcNow.UtcTicks;
            TrustedUntil = Saturating.Add(_now, maxAhead.GetValueOrDefault().Ticks);
        }

        partition.AllAheadSince = ticks <= TrustedUntil ? null : Math.Min(partition.AllAheadSince ?? _now, _now);
        return ticks <= TrustedUntil;
    }

    /// <summary>Gives the clock's time if a partition has had no trusted timestamp for minutes, and otherwise null.</summary>
    public long? ClockInsteadOf(Partition partition) => _now - Patience >= partition.AllAheadSince ? _now : null;

    /// <summary>Says whether one more step may be opened for an item from the future.</summary>
    /// <remarks>Steps up to <paramref name="reached"/> are no longer ahead, as a trusted item or the clock has been there.</remarks>
    public bool TryOpenAhead(long step, long reached)
    {
        while (_stepsAhead.TryPeek(out long first, out _) && first <= reached)
        {
            _stepsAhead.Dequeue();
        }

        if (_stepsAhead.Count >= _mostAhead)
        {
            return false;
        }

        _stepsAhead.Enqueue(step, step);
        return true;
    }

    public void Resume(IEnumerable<long> stepsAhead) => _stepsAhead.EnqueueRange(stepsAhead.Select(step => (step, step)));
}
