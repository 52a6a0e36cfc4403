namespace Sketch.Linq.Sketches.ClassicDistinct;

/// <summary>The least rank of each hash function of a <see cref="MinimaPlan"/>. It depends only on the set of hashes.</summary>
internal sealed class Minima(MinimaPlan plan) : HashSink, IEstimating<Minima>
{
    // Every rank is below ulong.MaxValue, so the first key always lowers a minimum, which discards the cached exact 0.
    private readonly ulong[] _least = [.. Enumerable.Repeat(ulong.MaxValue, plan.Hashes.Count)];
    private HashTable _recent;
    private Estimate? _estimate = Estimate.Exact(0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(ulong hash)
    {
        int known = _recent.Count;
        _recent.Add(hash);
        if (_recent.Count == known)
        {
            return;
        }

        if (_recent.Count == plan.RecentKeys)
        {
            _recent.Clear();
        }

        Unsafe.SkipInit(out HashBlock block);
        for (int first = 0; first < _least.Length; first += HashBlock.Length)
        {
            Span<ulong> values = ((Span<ulong>)block)[..Math.Min(HashBlock.Length, _least.Length - first)];
            plan.Hashes.Evaluate(hash, first, values);
            plan.Rank(values);
            Lower(_least.AsSpan(first), values);
        }
    }

    public Estimate Read() => _estimate ??= plan.Read(_least);

    public void Merge(Minima other) => Lower(_least, other._least);

    public void Clear()
    {
        _least.AsSpan().Fill(ulong.MaxValue);
        _recent.Clear();
        _estimate = Estimate.Exact(0);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Lower(Span<ulong> least, ReadOnlySpan<ulong> ranks)
    {
        ReadOnlySpan<Vector<ulong>> offers = MemoryMarshal.Cast<ulong, Vector<ulong>>(ranks);
        Span<Vector<ulong>> held = MemoryMarshal.Cast<ulong, Vector<ulong>>(least)[..offers.Length];
        for (int i = 0; i < offers.Length; i++)
        {
            if (Vector.LessThanAny(offers[i], held[i]))
            {
                held[i] = Vector.Min(held[i], offers[i]);
                _estimate = null;
            }
        }

        for (int i = offers.Length * Vector<ulong>.Count; i < ranks.Length; i++)
        {
            if (ranks[i] < least[i])
            {
                least[i] = ranks[i];
                _estimate = null;
            }
        }
    }
}
