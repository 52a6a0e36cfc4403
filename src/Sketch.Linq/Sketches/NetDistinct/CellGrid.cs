namespace Sketch.Linq.Sketches.NetDistinct;

/// <summary>
/// The dense form of a <see cref="NetDistinctCounter"/>. A cell holds the sum of weight · g(key) modulo a prime, for a random g, so it is 0
/// only when all its keys have cancelled. A key goes to one level row, each half as likely as the one before, and their occupied cells give
/// the maximum-likelihood count. It also goes to every witness row, whose occupied cells are a lower bound.
/// </summary>
internal sealed class CellGrid(int buckets, int witnesses) : ILinear<CellGrid>
{
    public const int Levels = 40;

    // 2^64 - 59. It is larger than any weight that the budget allows, so no key's weight is a multiple of it.
    public const ulong Prime = ulong.MaxValue - 58;

    // The levels and then the witnesses, each allocated when it is first used.
    private readonly ulong[]?[] _rows = new ulong[Levels + witnesses][];
    private readonly int[] _occupied = new int[Levels + witnesses];
    private double? _count;

    /// <summary>The estimated number of keys whose weights don't cancel. It is 0 only if every cell is.</summary>
    public double Count => _count ??= Math.Max(MostLikelyCount(), _occupied.Skip(Levels).Max());

    /// <summary>A row's cells, or none if they are all 0.</summary>
    public ReadOnlySpan<ulong> Row(int row) => _occupied[row] == 0 ? [] : _rows[row];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ulong hash, long weight)
    {
        ulong g = 1 + (SplitMix.Hash(0, hash) >> 1);
        ulong size = (ulong)Math.Abs(weight);
        ulong amount = size == 1 ? g : (ulong)(Math.BigMul(size, g) % Prime);
        if (amount == 0)
        {
            return;
        }

        amount = weight < 0 ? Prime - amount : amount;
        AddToCell(BitOperations.TrailingZeroCount(hash | (1UL << (Levels - 1))), BucketOf(hash, 0), amount);
        for (int witness = 0; witness < witnesses; witness++)
        {
            AddToCell(Levels + witness, BucketOf(hash, 1 + witness), amount);
        }
    }

    public void Merge(CellGrid other) => Merge(other, subtracts: false);

    public void Subtract(CellGrid other) => Merge(other, subtracts: true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Merge(CellGrid other, bool subtracts)
    {
        for (int row = 0; row < _rows.Length; row++)
        {
            ReadOnlySpan<ulong> cells = other.Row(row);
            for (int bucket = 0; bucket < cells.Length; bucket++)
            {
                AddToCell(row, bucket, subtracts ? Prime - cells[bucket] : cells[bucket]);
            }
        }
    }

    public void Clear()
    {
        Array.ForEach(_rows, cells => cells.AsSpan().Clear());
        Array.Clear(_occupied);
        _count = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddToCell(int row, int bucket, ulong amount)
    {
        ref ulong cell = ref (_rows[row] ??= new ulong[buckets])[bucket];
        ulong before = cell;
        ulong room = Prime - amount;
        cell = before - room + (Prime & (ulong)-(before < room ? 1L : 0));
        if (before == 0 != (cell == 0))
        {
            _occupied[row] += before == 0 ? 1 : -1;
            _count = null;
        }
    }

    private int BucketOf(ulong hash, int choice) => (int)Math.BigMul(SplitMix.Hash((ulong)choice + 1, hash), (ulong)buckets, out _);

    private double MostLikelyCount()
    {
        double absent = 0;
        for (int level = 0; level < Levels; level++)
        {
            absent += (double)(buckets - _occupied[level]) / (2L << Math.Min(level, Levels - 2));
        }

        // With every cell occupied the likelihood has no maximum, so half of the rarest cell counts as empty.
        absent = Math.Max(absent, 1.0 / (1L << Levels));
        return buckets * Likelihood.Solve(absent, _occupied.AsSpan(0, Levels), firstChance: 0.5, steadyTerm: buckets / Math.Log(2));
    }
}
