namespace Sketch.Linq.Sketches.F2;

/// <summary>
/// The sign sketch of Alon, Matias and Szegedy (1996), bucketed as by Thorup and Zhang (2004). Each row adds a key's weight,
/// with a random sign, to one of its counters, and its sum of squares is an unbiased estimate of F2.
/// The caller keeps the counters from overflowing, with a <see cref="WeightBudget"/>.
/// </summary>
internal sealed class SignSketch(int rows, long[] counters) : ILinear<SignSketch>
{
    // A run of blocks with fewer hashes than this would not repay setting up HotKeys.
    private const int RunBeforeSieve = 64 * HashBlock.Length;

    // Keeping the sums of squares current through one update costs about as much as summing this many counters afresh.
    private const int CountersPerUpdate = 16;

    private readonly long[] _counters = counters;
    private readonly int _width = counters.Length / rows;
    private readonly ulong[] _multipliers = [.. Enumerable.Range(0, rows).Select(RowSlot.MultiplierOf)];

    // Once read, each row's sum of squares follows single updates, so a running estimate never rescans the counters. The 64-bit sums
    // may wrap around between reads, and are right whenever the true sum fits. The 128-bit sums are null until a read needs them.
    private readonly long[] _squares = new long[rows];
    private Int128[]? _largeSquares;
    private bool _squaresAreCurrent;
    private HotKeys? _hotKeys;
    private long _hashesInRun;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Int128 GrowthOfSquare(long before, long after) => Math.BigMul(after, after) - Math.BigMul(before, before);

    public ReadOnlySpan<long> Row(int row)
    {
        Settle();
        return _counters.AsSpan(row * _width, _width);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ulong hash, long weight)
    {
        for (int row = 0; _largeSquares is not null && _squaresAreCurrent && row < rows; row++)
        {
            long before = Vote(hash, row);
            _largeSquares[row] += GrowthOfSquare(before, before + weight);
        }

        ulong[] multipliers = _multipliers;
        long[] squares = _squares;
        int width = _width;
        ref long first = ref MemoryMarshal.GetArrayDataReference(_counters);
        for (int row = 0; row < multipliers.Length; row++, first = ref Unsafe.Add(ref first, width))
        {
            ulong slot = RowSlot.Of(hash, multipliers[row], width);
            long change = RowSlot.Sign(slot) * weight;
            long after = Unsafe.Add(ref first, RowSlot.Index(slot)) += change;
            squares[row] += change * (after + after - change);
        }
    }

    /// <summary>The median of a key's counters, each multiplied by the key's sign in its row. The sketch must be settled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Median(ulong hash) =>
        rows == 5 ? MedianOf(Vote(hash, 0), Vote(hash, 1), Vote(hash, 2), Vote(hash, 3), Vote(hash, 4)) : MedianOfAny(hash);

    /// <summary>Adds a block, a row at a time. With no weights, each key weighs 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddBlock(scoped ReadOnlySpan<ulong> hashes, ReadOnlySpan<long> weights)
    {
        _hashesInRun += hashes.Length;
        if (_squaresAreCurrent && _hashesInRun <= _width / CountersPerUpdate)
        {
            for (int i = 0; i < hashes.Length; i++)
            {
                Add(hashes[i], weights.IsEmpty ? 1 : weights[i]);
            }

            return;
        }

        _squaresAreCurrent = false;
        Unsafe.SkipInit(out HashBlock misses);
        if (weights.IsEmpty && _hashesInRun > RunBeforeSieve)
        {
            hashes = (_hotKeys ??= new HotKeys(this)).Sieve(hashes, misses.Take(hashes.Length));
        }

        Unsafe.SkipInit(out HashBlock scratch);
        Span<ulong> slots = scratch.Take(hashes.Length);
        for (int row = 0; row < _multipliers.Length; row++)
        {
            LaneLoop.Map<RowSlot>(hashes, slots, _multipliers[row], (ulong)_width);
            Scatter(ref _counters[row * _width], slots, weights);
        }
    }

    public void Settle()
    {
        if (_hashesInRun > 0)
        {
            _hotKeys?.Close();
            _hotKeys = null;
            _hashesInRun = 0;
        }
    }

    public void Merge(SignSketch other) => Merge(other, sign: 1);

    public void Subtract(SignSketch other) => Merge(other, sign: -1);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Merge(SignSketch other, int sign)
    {
        other.Settle();
        _squaresAreCurrent = false;
        Span<Vector<long>> targets = MemoryMarshal.Cast<long, Vector<long>>(_counters.AsSpan());
        ReadOnlySpan<Vector<long>> sources = MemoryMarshal.Cast<long, Vector<long>>(other._counters.AsSpan());
        for (int i = 0; i < targets.Length; i++)
        {
            targets[i] += sign > 0 ? sources[i] : -sources[i];
        }

        for (int i = targets.Length * Vector<long>.Count; i < _counters.Length; i++)
        {
            _counters[i] += sign * other._counters[i];
        }
    }

    /// <param name="weight">An upper bound on the sum of the absolute weights. A small bound allows 64-bit arithmetic.</param>
    public double Estimate(long weight)
    {
        Settle();
        return _squaresAreCurrent && weight <= int.MaxValue && _squares is [long a, long b, long c, long d, long e]
            ? MedianOf(a, b, c, d, e)
            : EstimateAny(isLarge: weight > int.MaxValue);
    }

    public SignSketch Clone()
    {
        Settle();
        return new(rows, _counters.AsSpan().ToArray());
    }

    public void Clear()
    {
        Settle();
        Array.Clear(_counters);
        _squaresAreCurrent = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Int128 Dot(ReadOnlySpan<long> left, ReadOnlySpan<long> right)
    {
        Int128 sum = 0;
        for (int i = 0; i < left.Length; i++)
        {
            sum += Math.BigMul(left[i], right[i]);
        }

        return sum;
    }

    // The default accuracy has five rows, whose median needs no sort: the least and the greatest of a, b, c and d can't be it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long MedianOf(long a, long b, long c, long d, long e)
    {
        (long low, long high) = (Math.Max(Math.Min(a, b), Math.Min(c, d)), Math.Min(Math.Max(a, b), Math.Max(c, d)));
        return Math.Max(Math.Min(low, high), Math.Min(Math.Max(low, high), e));
    }

    private double EstimateAny(bool isLarge)
    {
        bool recounts = !_squaresAreCurrent || (isLarge && _largeSquares is null);
        _largeSquares = isLarge ? _largeSquares ?? new Int128[rows] : recounts ? null : _largeSquares;
        Span<double> estimates = stackalloc double[rows];
        for (int row = 0; row < rows; row++)
        {
            Int128 squares = !recounts ? _largeSquares?[row] ?? _squares[row] : isLarge ? Dot(Row(row), Row(row)) : SmallSquares(Row(row));
            _squares[row] = (long)squares;
            _largeSquares?[row] = squares;
            estimates[row] = squares <= long.MaxValue ? (long)squares : (double)squares;
        }

        _squaresAreCurrent = true;
        return Copies.Median(estimates);
    }

    private long MedianOfAny(ulong hash)
    {
        Span<long> votes = stackalloc long[rows];
        for (int row = 0; row < rows; row++)
        {
            votes[row] = Vote(hash, row);
        }

        votes.Sort();
        return votes[rows / 2];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Vote(ulong hash, int row)
    {
        ulong slot = RowSlot.Of(hash, _multipliers[row], _width);
        return RowSlot.Sign(slot) * _counters[(row * _width) + (int)RowSlot.Index(slot)];
    }

    // For a total weight up to int.MaxValue. The squares add up to at most the square of that weight, which fits a long.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Int128 SmallSquares(ReadOnlySpan<long> row)
    {
        Vector<long> sums = Vector<long>.Zero;
        foreach (Vector<long> lanes in MemoryMarshal.Cast<long, Vector<long>>(row))
        {
            sums += lanes * lanes;
        }

        ReadOnlySpan<long> rest = row[^(row.Length % Vector<long>.Count)..];
        return Vector.Sum(sums) + Dot(rest, rest);
    }

    // This is a separate method so that the JIT keeps the loops' variables in registers. A slot's index is always below the row's width, so
    // it needs no bounds check.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(ref long row, ReadOnlySpan<ulong> slots, ReadOnlySpan<long> weights)
    {
        for (; weights.IsEmpty && slots.Length >= 4; slots = slots[4..])
        {
            Unsafe.Add(ref row, RowSlot.Index(slots[0])) += RowSlot.Sign(slots[0]);
            Unsafe.Add(ref row, RowSlot.Index(slots[1])) += RowSlot.Sign(slots[1]);
            Unsafe.Add(ref row, RowSlot.Index(slots[2])) += RowSlot.Sign(slots[2]);
            Unsafe.Add(ref row, RowSlot.Index(slots[3])) += RowSlot.Sign(slots[3]);
        }

        for (int i = 0; i < slots.Length; i++)
        {
            Unsafe.Add(ref row, RowSlot.Index(slots[i])) += RowSlot.Sign(slots[i]) * (weights.IsEmpty ? 1 : weights[i]);
        }
    }
}
