namespace Sketch.Linq.Passes;

/// <summary>Why event time waits for a partition. The numbers are stored.</summary>
internal enum Standing
{
    /// <summary>It doesn't: the partition is no longer listed, or has yet to give a timestamp that can be trusted.</summary>
    Aside = 0,

    Listed = 1,

    Joined = 2,
}

/// <summary>How far a query has got in one partition.</summary>
internal sealed class Partition(int id, Standing standing)
{
    public const long NoOffset = long.MinValue;

    public int Id => id;

    public Standing Standing { get; set; } = standing;

    /// <summary>That of the last item that was counted.</summary>
    public long Offset { get; set; } = NoOffset;

    /// <summary>Its own event time, or -1 until that is known.</summary>
    public long Latest { get; set; } = -1;

    /// <summary>The clock's time at the first of an unbroken run of items from the future, or <see cref="long.MaxValue"/>.</summary>
    public long AllAheadSince { get; set; } = long.MaxValue;

    /// <summary>Whether it has been silent for the idle timeout.</summary>
    public bool IsIdle { get; set; }

    public bool IsAwaited => Standing != Standing.Aside && !IsIdle;

    public TimeSpan HeardAt { get; set; }

    /// <summary>A trusted timestamp before this changes nothing but <see cref="Latest"/>.</summary>
    public long PlainUntil { get; set; } = long.MinValue;
}
