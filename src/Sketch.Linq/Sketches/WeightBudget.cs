namespace Sketch.Linq.Sketches;

/// <summary>
/// Tracks the sum of the absolute weights that a sketch has taken. While that fits a long, so does every counter, and every sum of squares
/// fits 128 bits. Call Spend before changing the sketch, so that an overflow exception leaves the sketch as it was.
/// </summary>
internal struct WeightBudget
{
    public long Spent { readonly get; set; }

    public void Spend(long weight)
    {
        ulong size = weight < 0 ? (ulong)-weight : (ulong)weight;
        if (size > (ulong)(long.MaxValue - Spent))
        {
            Refuse();
        }

        Spent += (long)size;
    }

    /// <summary>Spends all of the weights or none.</summary>
    public void Spend(ReadOnlySpan<long> weights)
    {
        WeightBudget trial = this;
        foreach (long weight in weights)
        {
            trial.Spend(weight);
        }

        this = trial;
    }

    [DoesNotReturn]
    private static void Refuse() => throw new OverflowException(
        "The absolute values of the weights add up to more than 9,223,372,036,854,775,807 (long.MaxValue), so the sketch's " +
        "counters could overflow. Give the weights in a larger unit.");
}
