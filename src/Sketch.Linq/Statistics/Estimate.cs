namespace Sketch.Linq;

/// <summary>An approximate answer, with bounds that hold the true value with a stated probability.</summary>
/// <param name="Value">The best single guess.</param>
/// <param name="LowerBound">The least that the true value can be, with probability <paramref name="Confidence"/>.</param>
/// <param name="UpperBound">
/// The most that the true value can be, with probability <paramref name="Confidence"/>. It may be infinite.
/// </param>
/// <param name="Confidence">The probability, over the choice of seed, that the bounds hold the true value.</param>
/// <remarks>
/// <c>Console.WriteLine(estimate)</c> picks the conversion to double, and prints the bare value. To show the bounds too, write
/// <c>Console.WriteLine($"{estimate}")</c>.
/// </remarks>
[SuppressMessage("Design", "CA1036", Justification = "The conversion to double supplies the comparison operators.")]
public readonly record struct Estimate(
    double Value,
    double LowerBound,
    [property: JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals | JsonNumberHandling.AllowReadingFromString)]
    double UpperBound,
    double Confidence) : IComparable<Estimate>, IFormattable
{
    // A double represents every integer of up to this many bits exactly.
    private const int WholeBits = 53;
    private const long MostWhole = 1L << WholeBits;

    /// <summary>Gets whether <see cref="Value"/> was counted rather than estimated.</summary>
    /// <remarks>
    /// Keys are told apart by their 64-bit hashes, so 2,000 keys are miscounted about once in 10^13 times. A count past 2^53 that no
    /// double equals is not exact: its bounds are the doubles on either side, and its <see cref="Confidence"/> is 1.
    /// </remarks>
    public bool IsExact => Confidence == 1 && LowerBound == UpperBound;

    /// <summary>Gives the estimate's <see cref="Value"/>.</summary>
    /// <param name="estimate">The estimate.</param>
    public static implicit operator double(Estimate estimate) => estimate.Value;

    /// <summary>Creates an estimate that is known to be the true value.</summary>
    /// <param name="value">The true value.</param>
    /// <returns>An estimate whose bounds equal <paramref name="value"/>.</returns>
    public static Estimate Exact(double value) => new(value, value, value, 1);

    /// <summary>Orders estimates by <see cref="Value"/>.</summary>
    /// <param name="other">The estimate to compare with.</param>
    /// <returns>The comparison of the two values.</returns>
    public int CompareTo(Estimate other) => Value.CompareTo(other.Value);

    /// <summary>Prints the estimate in the current culture, as <c>1,753 (exact)</c> or <c>22,810 ±1.0% (99%)</c>.</summary>
    /// <returns>The value, its error or bounds, and the confidence.</returns>
    public override string ToString() => ToString(null, null);

    /// <summary>Prints the estimate with a numeric format for its value and bounds.</summary>
    /// <param name="format">A format for <see cref="double"/>, or null to round large numbers to whole ones.</param>
    /// <param name="formatProvider">The culture, or null for the current one.</param>
    /// <returns>The value, its error or bounds, and the confidence.</returns>
    public string ToString(string? format, IFormatProvider? formatProvider) => EstimateText.Of(this, format, formatProvider);

    /// <summary>Wraps an exact count. If no double equals the count, the bounds are the two nearest doubles.</summary>
    internal static Estimate Whole(Int128 value) => FitsDouble(value) ? Exact((long)value) : Between(value, value, value);

    /// <summary>Wraps an integer with certain bounds. The bounds are rounded outwards to doubles, so they stay certain.</summary>
    internal static Estimate Between(Int128 value, Int128 least, Int128 most)
    {
        (double lower, double upper) = (Neighbors(least).Below, Neighbors(most).Above);
        return new(Math.Clamp(FitsDouble(value) ? (long)value : (double)value, lower, upper), lower, upper, Confidence: 1);
    }

    /// <summary>
    /// Wraps a sum of non-negative doubles, each accurate to two units in the last place. Below 2^53 the sum counts as exact. From there
    /// on, rounding may have lost whole units, and the bounds allow for that.
    /// </summary>
    internal static Estimate OfSum(double sum, int terms)
    {
        // Twice what the terms and their additions can lose, which leaves room for the rounding of the bounds themselves.
        double error = Math.ScaleB(sum, 1 - WholeBits) * (terms + 4.0);
        return sum < MostWhole ? Exact(sum) : new(sum, sum - error, sum + error, Confidence: 1);
    }

    /// <summary>Narrows the estimate to a range that is certain to hold the true value.</summary>
    internal Estimate Clamp(double least, double most) =>
        new(Math.Clamp(Value, least, most), Math.Clamp(LowerBound, least, most), Math.Clamp(UpperBound, least, most), Confidence);

    private static bool FitsDouble(Int128 value) => value >= -MostWhole && value <= MostWhole;

    private static (double Below, double Above) Neighbors(Int128 value)
    {
        if (FitsDouble(value))
        {
            return ((long)value, (long)value);
        }

        // The shift rounds down, whatever the sign.
        int dropped = 128 - WholeBits - (int)Int128.LeadingZeroCount(value < 0 ? ~value : value);
        long kept = (long)(value >> dropped);
        return (Math.ScaleB(kept, dropped), Math.ScaleB((Int128)kept << dropped == value ? kept : kept + 1, dropped));
    }
}
