namespace Sketch.Linq.Sketches.Independence;

/// <summary>What random numbers are for. Each use of a seed has its own stream, independent of the hashing of keys.</summary>
internal enum RandomUse : uint
{
    Coefficients = 0x100,
    Sampling = 0x101,
    CounterTable = 0x102,

    /// <summary>The stream of the first group of Morris counters. Group n uses this value plus n.</summary>
    CounterGroups = 0x1000,
}

/// <summary>A seeded generator whose numbers are the same in every version of .NET. It is mutable: keep it in a field.</summary>
internal struct RandomStream(RandomUse use, ulong seed)
{
    private ulong _stream = SplitMix.Hash((ulong)use, seed);
    private ulong _drawn;

    /// <summary>Derives an independent stream for each number. Number 0 gives this stream unchanged.</summary>
    public readonly RandomStream Fork(ulong number) => number == 0 ? this : this with { _stream = SplitMix.Hash(number, _stream) };

    public ulong Next() => SplitMix.Hash(_drawn++, _stream);

    /// <summary>A number in (0, 1].</summary>
    public double NextUnit() => SplitMix.ToUnit(Next());

    /// <summary>A number from 0 to <paramref name="count"/> - 1.</summary>
    public long NextBelow(long count) => (long)Math.BigMul(Next(), (ulong)count, out _);
}
