namespace Sketch.Linq.Sketches;

/// <summary>A sketch that takes 64-bit hashes. Its state is the same whether they come singly or in blocks.</summary>
internal abstract class HashSink
{
    /// <summary>Hashes above this can no longer change the sketch, so a caller may leave them out of the next block.</summary>
    public virtual ulong Limit => ulong.MaxValue;

    /// <summary>The number of keys while the sketch is small, or else int.MaxValue. Callers size their buffers by it.</summary>
    public virtual int Keys => int.MaxValue;

    public abstract void Add(ulong hash);

    /// <summary>Hints that <paramref name="count"/> hashes are about to come in blocks, so that the sketch can make room once.</summary>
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
    /// Finishes pending work and releases the scratch memory of a run of blocks. Calling it is optional, but storing a settled sketch or
    /// merging it into another writes nothing to it, so several threads may do that at once.
    /// </summary>
    public virtual void Settle()
    {
    }
}
