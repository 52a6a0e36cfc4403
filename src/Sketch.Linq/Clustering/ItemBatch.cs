namespace Sketch.Linq.Clustering;

/// <summary>An item with its key's hash and its weight, which a publisher works out before it takes a lock.</summary>
internal readonly record struct Entry<TSource>(TSource Item, ulong Hash = 0, long Weight = 1);

/// <summary>Collects items for Sketch.Orleans, and turns them into the bytes that it sends. It is for one thread at a time.</summary>
internal readonly struct ItemBatch<TSource>(Accumulator<Entry<TSource>, byte[]?> state, GroupLimit? groups)
{
    private readonly Accumulator<Entry<TSource>, byte[]?> _state = state;

    /// <summary>The number of groups in all <c>PerKey</c> parts of the measure.</summary>
    public int Groups => groups?.Count ?? 0;

    public void Add(Entry<TSource> entry) => _state.Add(entry);

    public void Merge(ItemBatch<TSource> other) => _state.Merge(other._state);

    /// <summary>Gives the stored sketch or summary, or null for a count, which sends only its number of items.</summary>
    public byte[]? ToBytes() => _state.Read();
}
