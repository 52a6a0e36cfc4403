using System.Diagnostics;

namespace Sketch.Linq.Sketches.Independence;

/// <summary>
/// Hash functions that are random polynomials over a prime field. With k coefficients, a function's values at any k points are
/// uniform and independent (Wegman and Carter, 1981), because exactly one such polynomial passes through any k points.
/// </summary>
/// <remarks><paramref name="coefficients"/> has, for each power of x from the highest down, its coefficient in every function.</remarks>
internal sealed class PolynomialHashes(PrimeField field, params ulong[][] coefficients)
{
    public ulong Prime { get; } = field.Prime;

    public int Count => coefficients[0].Length;

    /// <summary>Draws pairwise independent functions, a·x + b.</summary>
    public static PolynomialHashes Pairwise(int count, ulong seed) => Draw(2, count, seed);

    /// <summary>Draws 4-wise independent functions, which have degree 3.</summary>
    public static PolynomialHashes FourWise(int count, ulong seed) => Draw(4, count, seed);

    /// <summary>Applies the functions from <paramref name="first"/> on to a key's hash, one for each of the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ulong hash, int first, Span<ulong> values)
    {
        ulong x = field.Reduce(hash);
        ReadOnlySpan<ulong> partial = coefficients[0].AsSpan(first);
        for (int power = 1; power < coefficients.Length; power++)
        {
            field.MultiplyAdd(partial, x, coefficients[power].AsSpan(first), values);
            partial = values;
        }
    }

    /// <summary>Applies one function a·x + b to many points, which fills the vectors where there are few functions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EvaluateBlock(int function, ReadOnlySpan<ulong> points, Span<ulong> values)
    {
        Debug.Assert(coefficients.Length == 2, "Higher degrees multiply by a different x in each lane.");
        values.Fill(coefficients[1][function]);
        field.MultiplyAdd(points, coefficients[0][function], values, values);
    }

    /// <summary>Turns keys' hashes into the points that <see cref="EvaluateBlock"/> takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(ReadOnlySpan<ulong> hashes, Span<ulong> points)
    {
        for (int i = 0; i < hashes.Length; i++)
        {
            points[i] = field.Reduce(hashes[i]);
        }
    }

    private static PolynomialHashes Draw(int independence, int count, ulong seed)
    {
        var random = new RandomStream(RandomUse.Coefficients, seed);
        ulong[] DrawForOnePower() => [.. Enumerable.Range(0, count).Select(_ => Mersenne61.Field.Reduce(random.Next()))];
        return new(Mersenne61.Field, [.. Enumerable.Range(0, independence).Select(_ => DrawForOnePower())]);
    }
}
