namespace Sketch.Linq.Sketches.Samples;

/// <summary>
/// Keeps the smallest hashes, each with a payload (Gibbons, "Distinct sampling", 2001). A dropped hash never returns, so a payload covers
/// all items of its key. The limit is just below the smallest dropped hash, so the sample depends only on the set of hashes.
/// </summary>
/// <param name="size">The number of hashes to keep. Up to a quarter more are held until the next trim.</param>
internal sealed class HashSample<TPayload>(int size)
{
    private ulong[] _hashes = [];
    private TPayload[] _payloads = [];
    private HashIndex _index = new();
    private int _count;
    private bool _isLowered;

    /// <summary>Hashes above this are not sampled. It may be too high until <see cref="Trimmed"/> is called.</summary>
    public ulong Limit { get; private set; } = ulong.MaxValue;

    public ReadOnlySpan<ulong> Hashes => _hashes.AsSpan(0, _count);

    public ReadOnlySpan<TPayload> Payloads => _payloads.AsSpan(0, _count);

    /// <summary>The memory of a sample with its spare quarter and its index, but without objects that payloads refer to.</summary>
    public static long BytesFor(int size) => 5L * size * (sizeof(ulong) + Unsafe.SizeOf<TPayload>() + (2 * sizeof(uint))) / 4;

    /// <returns>The place in <see cref="Payloads"/>, or -1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ulong hash)
    {
        if (!_index.IsBuilt)
        {
            _index.Build(Hashes, _hashes.Length);
        }

        return _index.Find(hash, _hashes);
    }

    /// <summary>Adds a hash, which must be new and not above the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong hash, TPayload payload)
    {
        if (_count == _hashes.Length && !MakeRoom(hash))
        {
            return;
        }

        if (_index.IsBuilt)
        {
            _index.Add(hash, _count);
        }

        (_hashes[_count], _payloads[_count]) = (hash, payload);
        _count++;
    }

    /// <param name="other">A sample of the same size, which is left as it is.</param>
    /// <param name="copy">Makes our payload for a hash that is new.</param>
    /// <param name="merge">Adds their payload to ours, for a hash that both have.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Merge<TOther>(HashSample<TOther> other, Func<ulong, TOther, TPayload> copy, Action<TPayload, TOther>? merge = null)
    {
        Lower(other.Limit);
        bool wasEmpty = _count == 0;
        if (wasEmpty && _hashes.Length < other._count)
        {
            Resize(other._count);
        }

        for (int at = 0; at < other._count; at++)
        {
            ulong hash = other._hashes[at];
            if (hash > Limit)
            {
                continue;
            }

            if (!wasEmpty && Find(hash) is int place and >= 0)
            {
                merge?.Invoke(_payloads[place], other._payloads[at]);
            }
            else
            {
                Add(hash, copy(hash, other._payloads[at]));
            }
        }
    }

    public void Lower(ulong limit)
    {
        _isLowered |= limit < Limit;
        Limit = Math.Min(Limit, limit);
    }

    /// <summary>Brings the limit up to date, and drops what is above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public HashSample<TPayload> Trimmed()
    {
        if (_count > size)
        {
            ulong[] scratch = ArrayPool<ulong>.Shared.Rent(_count);
            Hashes.CopyTo(scratch);
            Lower(Selection.At(scratch.AsSpan(0, _count), size) - 1);
            ArrayPool<ulong>.Shared.Return(scratch);
        }

        if (_isLowered)
        {
            CutTo(KeepUpTo(Limit, _hashes.AsSpan(0, _count), _payloads.AsSpan()));
        }

        return this;
    }

    /// <summary>Drops the hashes that no window can sample, because newer steps hold enough smaller ones, and frees spare room.</summary>
    /// <param name="steps">The samples of closed steps, the newest first.</param>
    /// <param name="dropsRepeats">Whether a step also drops the hashes that a newer one has.</param>
    public void Thin(IEnumerable<HashSample<TPayload>> steps, bool dropsRepeats)
    {
        var union = new HashSample<bool>(size);
        long seen = 0;
        foreach (HashSample<TPayload> step in steps)
        {
            // Thinned steps have this many hashes only if they repeat each other. More of them would take long and hardly lower the limit.
            if (dropsRepeats || (seen += step._count) < 64L * size)
            {
                step.CutTo(union.Absorb(step._hashes.AsSpan(0, step._count), step._payloads.AsSpan(), step.Limit, dropsRepeats));
            }

            step.Lower(union.Limit);
            if (step.Trimmed()._count < step._hashes.Length - (step._hashes.Length / 16))
            {
                step.Resize(step._count);
            }

            step._index = new();
        }
    }

    /// <summary>
    /// Adds an older step to this union of newer ones. What the step must keep, under the union's new limit, moves to its front.
    /// </summary>
    /// <returns>How many hashes the step keeps.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Absorb<TOther>(Span<ulong> hashes, Span<TOther> payloads, ulong limit, bool dropsRepeats)
    {
        Lower(limit);
        int count = 0;
        for (int at = 0; at < hashes.Length; at++)
        {
            bool isNew = hashes[at] <= Limit && Find(hashes[at]) < 0;
            if (isNew)
            {
                Add(hashes[at], default!);
            }

            hashes[count] = hashes[at];
            payloads[count] = payloads[at];
            count += isNew || !dropsRepeats ? 1 : 0;
        }

        // A trim costs as much as the whole union, so a small step makes do with a limit that is a little too high.
        limit = count > size / 8 && _count > size ? Trimmed().Limit : Limit;
        return KeepUpTo(limit, hashes[..count], payloads);
    }

    public void Clear()
    {
        CutTo(0);
        Limit = ulong.MaxValue;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int KeepUpTo<TOther>(ulong limit, Span<ulong> hashes, Span<TOther> payloads)
    {
        int kept = 0;
        for (int at = 0; at < hashes.Length; at++)
        {
            ulong hash = hashes[kept] = hashes[at];
            payloads[kept] = payloads[at];
            kept += hash <= limit ? 1 : 0;
        }

        return kept;
    }

    private void CutTo(int count)
    {
        _payloads.AsSpan(count.._count).Clear();
        _count = count;
        _isLowered = false;
        _index.Invalidate();
    }

    /// <returns>False if making room lowered the limit below the hash.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool MakeRoom(ulong hash)
    {
        int most = size + (size / 4) + 1;
        if (_count < most)
        {
            Resize(4 * _count >= size ? most : Math.Max(2, (_count < 256 ? 2 : 4) * _count));
            return true;
        }

        return hash <= Trimmed().Limit;
    }

    private void Resize(int length)
    {
        Array.Resize(ref _hashes, length);
        Array.Resize(ref _payloads, length);
        _index.Invalidate();
    }
}
