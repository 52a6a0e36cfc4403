namespace Sketch.Linq.Sketches.Count;

/// <summary>
/// What the levels of a Morris counter stand for (Morris, 1978; Flajolet, 1985). Up to <paramref name="ExactLimit"/> a
/// level is the count. From x levels above that, an item moves the counter up with probability (1 + a)^-x, and the level
/// stands for ((1 + a)^x - 1) / a more items, which is unbiased with variance a·n(n - 1)/2.
/// </summary>
/// <param name="Growth">The a of these formulas. It is 1 for the classic base-2 counter.</param>
/// <param name="ExactLimit">The last level that is an exact count.</param>
internal readonly record struct MorrisScale(double Growth, long ExactLimit)
{
    private readonly double _logBase = Growth < 1e-5 ? Growth * (1 - (Growth / 2) + (Growth * Growth / 3)) : Math.Log(1 + Growth);

    public double ValueOf(long level) => level <= ExactLimit ? level : ExactLimit + ((StepAt(level) - 1) / Growth);

    /// <summary>The mean number of items that it takes to leave a level.</summary>
    public double StepAt(long level) => level <= ExactLimit ? 1 : Math.Exp((level - ExactLimit) * _logBase);

    /// <summary>The standard deviation of a counter that took <paramref name="value"/> items one by one.</summary>
    public double DeviationAt(double value) => Math.Max(0, value - ExactLimit) * Math.Sqrt(Growth / 2);

    public long LevelBelow(double value) =>
        value <= ExactLimit ? (long)value : ExactLimit + (long)(Math.Log(1 + ((value - ExactLimit) * Growth)) / _logBase);

    /// <summary>Rounds a value to one of the two levels around it, at random, so that the result is unbiased.</summary>
    /// <returns>The level, and the standard deviation of its value.</returns>
    public (long Level, double Deviation) Round(double value, ulong randomBits)
    {
        long level = LevelBelow(value);
        double step = StepAt(level);
        double chance = Math.Clamp((value - ValueOf(level)) / step, 0, 1);
        return (SplitMix.ToUnit(randomBits) <= chance ? level + 1 : level, step * Math.Sqrt(chance * (1 - chance)));
    }

    /// <summary>Draws the number of items until a counter moves up, if each moves it with probability <paramref name="chance"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long DrawGap(double chance, ulong randomBits)
    {
        // The series for -ln(1 - p) spares a second logarithm on most draws, and stays accurate where 1 - p would round.
        double p = chance;
        double rate = p < 1.0 / 16
            ? p * (1 + (p * ((1.0 / 2) + (p * ((1.0 / 3) + (p * ((1.0 / 4) + (p * ((1.0 / 5) + (p * (1.0 / 6)))))))))))
            : -Math.Log(1 - p);

        // A cast saturates only from .NET 9 on.
        return long.CreateSaturating(1 - (Math.Log(SplitMix.ToUnit(randomBits)) / rate));
    }
}
