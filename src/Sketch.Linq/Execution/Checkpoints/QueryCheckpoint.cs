namespace Sketch.Linq;

/// <summary>The state of a running or rolling query, between two items.</summary>
/// <typeparam name="TSource">The type of the items.</typeparam>
/// <remarks>Store the bytes and the source's position in one atomic write. With an offset selector, the bytes suffice.</remarks>
public sealed class QueryCheckpoint<TSource>
{
    internal QueryCheckpoint(byte[] bytes, long items, TSource lastItem, IReadOnlyDictionary<int, long> offsets)
    {
        Bytes = bytes;
        Items = items;
        LastItem = lastItem;
        Offsets = offsets;
    }

    /// <summary>Gets what to pass as <c>resumeFrom</c>. The array is yours.</summary>
    public byte[] Bytes { get; }

    /// <summary>Gets the number of items that the state holds, from this run and all that it was resumed from.</summary>
    public long Items { get; }

    /// <summary>Gets the last item that the state holds. A resumed source must go on with the one after it.</summary>
    public TSource LastItem { get; }

    /// <summary>Gets the offset of each partition's last counted item. It is empty without an offset selector.</summary>
    public IReadOnlyDictionary<int, long> Offsets { get; }
}

/// <summary>Reads a checkpoint's bytes without its query.</summary>
public static class QueryCheckpoint
{
    /// <summary>Says how far a checkpoint has got in each partition, so that a consumer can seek before the query starts.</summary>
    /// <param name="bytes">The bytes of a checkpoint.</param>
    /// <returns>
    /// The offset of each partition's last counted item. Resume right after that offset, or anywhere before it. A partition that had no
    /// item is absent, and so are all if the query had no offset selector.
    /// </returns>
    /// <exception cref="InvalidDataException">The bytes are damaged, or are no checkpoint.</exception>
    public static IReadOnlyDictionary<int, long> ReadOffsets(ReadOnlySpan<byte> bytes)
    {
        StateReader reader = StateReader.Open(bytes, out string description);
        return description.StartsWith("running", StringComparison.Ordinal) || description.StartsWith("rolling", StringComparison.Ordinal)
            ? StoredPartitions.OffsetsOf(StoredPartitions.Read(reader))
            : throw new InvalidDataException(
                $"The bytes hold \"{StoredText.Quote(description)}\", which has no offsets. Pass the Bytes of a checkpoint.");
    }
}
