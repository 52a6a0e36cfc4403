namespace Sketch.Linq.Sketches;

/// <summary>Takes 64-bit hashes, singly or in blocks, in any mix. All ways lead to the same state.</summary>
internal abstract class HashSink
{
    /// <summary>Hashes above this can no longer change the sketch, so a caller may leave them out of the next block.</summary>
    public virtual ulong Limit => ulong.MaxValue;

    /// <summary>How many keys it holds while it is small, so that a buffer in front of it can stay in proportion.</summary>
    public virtual int Keys => int.MaxValue;

    public abstract void Add(ulong hash);

    /// <summary>A hint that blocks with this many hashes in all are about to come.</summary>
    public virtual void Expect(int count)
    {
    }

    /// <summary>Adds up to 512 hashes, which is one block.</summary>
    public virtual void AddBlock(ReadOnlySpan<ulong> hashes)
    {
        foreach (ulong hash in hashes)
        {
            Add(hash);
        }
    }

    /// <summary>
    /// Gives back the scratch memory of a run of blocks. A sketch does so itself when it must; after this call, storing it or
    /// merging it into another writes nothing to it, so several threads may.
    /// </summary>
    public virtual void Settle()
    {
    }
}
