namespace Sketch.Linq.Passes;

/// <summary>
/// Event time: the instant up to which the source has delivered its items. It is the least of the latest timestamps of the partitions
/// that we wait for, and it never goes back. A source without partitions counts as one.
/// </summary>
/// <remarks>
/// Finding the least takes a look at every partition, which is too slow for each item. So the pass sets a <see cref="Target"/>, and
/// this counts the partitions that are short of it. The time itself is worked out only when it is asked for.
/// </remarks>
/// <param name="partitions">The partitions. The list grows when an item brings a new one.</param>
/// <param name="idleTimeout">The silence after which a partition is no longer waited for, or null to wait for ever.</param>
internal sealed class Watermark(List<Partition> partitions, TimeSpan? idleTimeout)
{
    // Event time is the later of two times: the one from the partitions, and the one that an idle source has drifted to.
    private long _settled = Partition.NoTime;
    private long _drifted = Partition.NoTime;

    private long _furthest = Partition.NoTime;
    private int _behindTarget;

    /// <summary>Event time, or null until every partition that we wait for has given a timestamp.</summary>
    public long? Time => Known(Math.Max(Settle(), _drifted));

    /// <summary>Says whether <see cref="Time"/> is known, without a look at the partitions.</summary>
    public bool HasTime => Math.Max(_settled, _drifted) != Partition.NoTime;

    /// <summary>A time in the last step that any partition has reached. Items in later steps are from the future.</summary>
    public long? Furthest => Known(Math.Max(_furthest, Math.Max(_settled, _drifted)));

    /// <summary>The partition that holds time back most, or null if we wait for none.</summary>
    public Partition? Slowest => partitions.Where(partition => partition.IsAwaited).MinBy(partition => partition.Latest);

    /// <summary>Event time, or while that waits for a partition that has sent nothing, the least time of the others.</summary>
    public long? TimeSoFar => Time ?? partitions.Where(partition => partition.IsAwaited).Min(partition => Known(partition.Latest));

    /// <summary>The event time that the pass is waiting for, at which its next step closes.</summary>
    public long Target { get; private set; }

    /// <summary>When a partition may next have been silent for the timeout, on the scale of <see cref="IdleTimer.Listened"/>.</summary>
    public TimeSpan NextIdle { get; private set; } = idleTimeout ?? Clock.Never;

    public void SetTarget(long target)
    {
        Target = target;
        _behindTarget = 0;
        foreach (Partition partition in partitions)
        {
            _behindTarget += IsBehind(partition) ? 1 : 0;
            UpdateFastPath(partition);
        }
    }

    /// <summary>Notes that a partition has reached a time. If we were not waiting for it, we now do.</summary>
    /// <returns>Whether event time may have reached <see cref="Target"/>.</returns>
    public bool Hear(Partition partition, long time, TimeSpan listened)
    {
        _behindTarget -= IsBehind(partition) ? 1 : 0;
        if (!partition.IsAwaited)
        {
            // Event time must not go back, so it is fixed before a partition that may be behind it comes in.
            Settle();
            partition.IsIdle = false;
            partition.Standing = partition.Standing == Standing.Aside ? Standing.Joined : partition.Standing;
            NextIdle = Clock.Earlier(NextIdle, Saturating.Add(listened, idleTimeout ?? Clock.Never));
        }

        partition.Hear(time, listened);
        _furthest = Math.Max(_furthest, time);
        _behindTarget += IsBehind(partition) ? 1 : 0;
        UpdateFastPath(partition);
        return _behindTarget == 0 || _settled >= Target;
    }

    /// <summary>Stops waiting for the partitions that have been silent for the timeout. Call <see cref="SetTarget"/> next.</summary>
    public void LeaveOutSilent(TimeSpan listened)
    {
        NextIdle = Clock.Never;
        foreach (Partition partition in partitions)
        {
            TimeSpan idleAt = Saturating.Add(partition.HeardAt, idleTimeout ?? Clock.Never);
            partition.IsIdle |= listened >= idleAt;
            NextIdle = partition.IsAwaited ? Clock.Earlier(NextIdle, idleAt) : NextIdle;
        }
    }

    /// <summary>Moves event time on by the length of the source's silence, or to the clock if no timestamp has been trusted.</summary>
    public void Drift(TimeSpan silence, long clock) =>
        DriftTo(Known(Settle()) is long latest ? Math.Min(latest + silence.Ticks, Calendar.LastTick) : clock);

    public void DriftTo(long time) => _drifted = Math.Max(_drifted, time);

    /// <summary>The length of silence at which a drifting source reaches <see cref="Target"/>.</summary>
    public TimeSpan SilenceAtTarget(TimeSpan silence) => Time == Calendar.LastTick ? Clock.Never
        : Known(_settled) is long latest ? new(Target - latest)
        : new(silence.Ticks + Target - _drifted);

    public void Write(StateWriter writer)
    {
        writer.Time(Known(Settle()));
        writer.Time(Known(_drifted));
    }

    /// <returns>The time from the partitions. For a source without partitions, this is also its latest timestamp.</returns>
    public long Load(ref StateReader reader)
    {
        _settled = reader.Time() ?? Partition.NoTime;
        _drifted = reader.Time() ?? Partition.NoTime;
        _furthest = partitions.Max(partition => partition.Latest);
        return _settled;
    }

    private static long? Known(long time) => time == Partition.NoTime ? null : time;

    private bool IsBehind(Partition partition) => partition.IsAwaited && partition.Latest < Target;

    // With no partition to wait for, the time is the latest of all, so that it doesn't depend on which one fell silent last.
    private long Settle()
    {
        long? least = null;
        foreach (Partition partition in partitions)
        {
            least = partition.IsAwaited ? Math.Min(least ?? partition.Latest, partition.Latest) : least;
        }

        return _settled = Math.Max(_settled, least ?? partitions.Max(partition => partition.Latest));
    }

    private void UpdateFastPath(Partition partition) => partition.FastUntil =
        !partition.IsAwaited || partition.AllAheadSince is not null ? Partition.NoTime
        : partition.Latest < Target ? Target
        : Calendar.LastTick + 1;
}
