namespace Sketch.Linq;

/// <summary>The state of a running or rolling query, between two items.</summary>
/// <typeparam name="TSource">The type of the items.</typeparam>
/// <remarks>Store the bytes and the source's position together, in one atomic write.</remarks>
public sealed class QueryCheckpoint<TSource>
{
    internal QueryCheckpoint(byte[] bytes, long items, TSource lastItem) => (Bytes, Items, LastItem) = (bytes, items, lastItem);

    /// <summary>Gets what to pass as <c>resumeFrom</c>. The array is yours.</summary>
    public byte[] Bytes { get; }

    /// <summary>Gets the number of items that the state holds, from this run and all that it was resumed from.</summary>
    public long Items { get; }

    /// <summary>Gets the last item that the state holds. A resumed source must go on with the one after it.</summary>
    public TSource LastItem { get; }
}
