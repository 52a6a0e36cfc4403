namespace Sketch.Linq;

/// <summary>Helps to choose the <c>samples</c> of <c>EstimateMoment</c>.</summary>
public static class MomentSamples
{
    /// <summary>
    /// Gives the number of samples that reaches an accuracy on every stream: k · distinctKeys^(1 - 1/k) / (epsilon² · delta).
    /// </summary>
    /// <param name="k">The power of the frequencies, which is above 0.</param>
    /// <param name="distinctKeys">The most distinct keys that the stream can have.</param>
    /// <param name="epsilon">The relative error, above 0 and below 1.</param>
    /// <param name="delta">The chance of a larger error, above 0 and below 1.</param>
    /// <returns>The number of samples. It often exceeds <paramref name="distinctKeys"/>, but one sample per key is already exact.</returns>
    /// <remarks>
    /// Skewed streams need far fewer, and the bounds of a result show the accuracy that it reached. Below k = 1, one heavy key can hide all
    /// the others from any number of samples, so the answer is <paramref name="distinctKeys"/>.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">An argument is out of range.</exception>
    /// <exception cref="OverflowException">The number is past the range of <see cref="long"/>.</exception>
    public static long WorstCase(double k, long distinctKeys, double epsilon, double delta = Defaults.Delta)
    {
        if (k is not (> 0 and < double.PositiveInfinity))
        {
            throw new ArgumentOutOfRangeException(nameof(k), k, "k is the power of the frequencies, and must be finite and above 0.");
        }

        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(distinctKeys);
        var accuracy = new Accuracy(epsilon, delta);
        if (k < 1)
        {
            return distinctKeys;
        }

        double samples = Math.Ceiling(k * Math.Pow(distinctKeys, 1 - (1 / k)) / (accuracy.Epsilon * accuracy.Epsilon * accuracy.Delta));
        return samples < long.MaxValue
            ? (long)samples
            : throw new OverflowException("That accuracy needs more samples than a long holds. Use a larger epsilon or delta.");
    }
}
