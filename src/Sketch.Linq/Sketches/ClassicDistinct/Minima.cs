using Sketch.Linq.Hashing;

namespace Sketch.Linq.Sketches.ClassicDistinct;

/// <summary>The state of a <see cref="MinimaPlan"/>. It depends only on the set of hashes.</summary>
internal sealed class Minima : HashSink, IEstimating<Minima>
{
    private readonly MinimaPlan _plan;
    private readonly ulong[] _least;
    private HashTable _recent;
    private Estimate? _estimate;

    public Minima(MinimaPlan plan)
    {
        (_plan, _least) = (plan, new ulong[plan.Hashes.Count]);
        Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(ulong hash)
    {
        int known = _recent.Count;
        _recent.Add(hash);
        if (_recent.Count == known)
        {
            return;
        }

        if (_recent.Count == _plan.RecentKeys)
        {
            _recent.Clear();
        }

        Unsafe.SkipInit(out HashBlock block);
        for (int first = 0; first < _least.Length; first += HashBlock.Length)
        {
            Span<ulong> values = ((Span<ulong>)block)[..Math.Min(HashBlock.Length, _least.Length - first)];
            _plan.Hashes.Evaluate(hash, first, values);
            _plan.Rank(values);
            Lower(_least.AsSpan(first), values);
        }
    }

    public Estimate Read() => _estimate ??= _plan.Read(_least);

    public void Merge(Minima other) => Lower(_least, other._least);

    // No rank is as large as the filling, so the first key always drops the exact 0.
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
        bool changed = false;
        for (int i = 0; i < offers.Length; i++)
        {
            if (Vector.LessThanAny(offers[i], held[i]))
            {
                held[i] = Vector.Min(held[i], offers[i]);
                changed = true;
            }
        }

        for (int i = offers.Length * Vector<ulong>.Count; i < ranks.Length; i++)
        {
            changed |= ranks[i] < least[i];
            least[i] = Math.Min(least[i], ranks[i]);
        }

        if (changed)
        {
            _estimate = null;
        }
    }
}
