namespace Sketch.Linq.Storage;

/// <summary>Learns the probability of one kind of bit from the bits so far. It uses integers, so that every machine agrees.</summary>
internal struct BitModel
{
    /// <summary>The coder shifts by a byte whenever its range falls below this, so that neither side of a split is ever empty.</summary>
    public const uint LeastRange = 1 << 24;

    private const int ChanceBits = 16;

    private uint _zeros;
    private uint _total;

    /// <summary>The part of a range that stands for a 0, by the Krichevsky-Trofimov estimate (zeros + 1/2) / (total + 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly uint Split(uint range)
    {
        ulong chance = (((2UL * _zeros) + 1) << (ChanceBits - 1)) / (_total + 1UL);
        return (uint)((range * Math.Max(chance, 1)) >> ChanceBits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(uint bit)
    {
        _zeros += bit ^ 1;
        _total++;
    }
}
