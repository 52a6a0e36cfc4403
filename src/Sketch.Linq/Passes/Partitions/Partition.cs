namespace Sketch.Linq.Passes;

/// <summary>Whether event time waits for a partition, and why. The numbers are stored in checkpoints.</summary>
internal enum Standing
{
    /// <summary>Event time doesn't wait. The partition is not listed, and has not yet given a timestamp that can be trusted.</summary>
    Aside = 0,

    /// <summary>The query lists the partition.</summary>
    Listed = 1,

    /// <summary>The partition is not listed, but has sent items.</summary>
    Joined = 2,
}

/// <summary>How far a query has got in one partition of its source.</summary>
internal sealed class Partition(int id, Standing standing)
{
    // Every item is compared with Offset and Latest, so "none" is a number below all real values, which is faster than null.
    public const long NoOffset = long.MinValue;
    public const long NoTime = -1;

    public int Id => id;

    public Standing Standing { get; set; } = standing;

    /// <summary>The offset of the last item that was counted.</summary>
    public long Offset { get; set; } = NoOffset;

    /// <summary>The latest timestamp that was trusted, in UTC ticks.</summary>
    public long Latest { get; set; } = NoTime;

    /// <summary>If its last items were all from the future, the clock's time at the first of them.</summary>
    public long? AllAheadSince { get; set; }

    /// <summary>Whether it has been silent for the idle timeout.</summary>
    public bool IsIdle { get; set; }

    public bool IsAwaited => Standing != Standing.Aside && !IsIdle;

    /// <summary>When it last sent an item, on the scale of <see cref="IdleTimer.Listened"/>.</summary>
    public TimeSpan HeardAt { get; private set; }

    /// <summary>A trusted timestamp before this can close no step, so the <see cref="Watermark"/> need not be told of it.</summary>
    public long FastUntil { get; set; } = NoTime;

    public void Hear(long time, TimeSpan listened)
    {
        Latest = Math.Max(Latest, time);
        HeardAt = listened;
    }
}
