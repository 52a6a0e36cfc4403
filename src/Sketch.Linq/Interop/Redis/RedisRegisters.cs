using System.Numerics;
using System.Runtime.CompilerServices;
using Sketch.Linq.Sketches;

namespace Sketch.Linq.Interop;

/// <summary>The registers of Redis's HyperLogLog, a byte each, and the count that PFCOUNT gives for them.</summary>
internal sealed class RedisRegisters : HashSink, ISummary<RedisRegisters>
{
    public const int Count = 1 << IndexBits;

    /// <summary>The value of a hash whose other bits are all zero.</summary>
    public const int Top = 64 - IndexBits + 1;

    private const int IndexBits = 14;

    public static ISketchPlan<RedisRegisters> Plan { get; } = new FixedPlan<RedisRegisters>(Count, () => new());

    public byte[] Values { get; } = new byte[Count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Add(ulong hash)
    {
        ref byte register = ref Values[hash % Count];
        register = Math.Max(register, (byte)(1 + BitOperations.TrailingZeroCount((hash >> IndexBits) | (1UL << (Top - 1)))));
    }

    public void Merge(RedisRegisters other)
    {
        for (int i = 0; i < Count; i += Vector<byte>.Count)
        {
            Vector.Max(new Vector<byte>(Values, i), new Vector<byte>(other.Values, i)).CopyTo(Values, i);
        }
    }

    public void Clear() => Array.Clear(Values);

    /// <summary>
    /// The improved raw estimator of Ertl, "New cardinality estimation algorithms for HyperLogLog sketches" (2017), rounded.
    /// </summary>
    public double Estimate()
    {
        int[] histogram = new int[Top + 1];
        foreach (byte value in Values)
        {
            histogram[value]++;
        }

        if (histogram[0] == Count)
        {
            return 0;
        }

        double sum = Count * Tau(1 - ((double)histogram[Top] / Count));
        for (int value = Top - 1; value >= 1; value--)
        {
            sum = (sum + histogram[value]) / 2;
        }

        // Saturated registers point to infinity, but there are only 2^64 hashes.
        sum += Count * Sigma((double)histogram[0] / Count);
        return Math.Min(Math.Round(double.Log2(Math.E) / 2 * Count * Count / sum, MidpointRounding.AwayFromZero), ulong.MaxValue);
    }

    // x + Σ x^(2^j) · 2^(j - 1), over j from 1. Since x is at most 1 - 1/Count, the terms vanish long before the last.
    private static double Sigma(double x)
    {
        double sum = x;
        for (int j = 1; j < 32; j++)
        {
            x *= x;
            sum += Math.ScaleB(x, j - 1);
        }

        return sum;
    }

    // (1 - x - Σ (1 - x^(2^-j))² · 2^-j) / 3, over j from 1.
    private static double Tau(double x)
    {
        double sum = 1 - x;
        for (int j = 1; j < 64; j++)
        {
            x = Math.Sqrt(x);
            sum -= Math.ScaleB((1 - x) * (1 - x), -j);
        }

        return sum / 3;
    }
}
