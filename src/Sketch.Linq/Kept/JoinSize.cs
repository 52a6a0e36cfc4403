namespace Sketch.Linq.Kept;

/// <summary>
/// Estimates the rows of an equi-join, as the inner product of its two sides' key frequencies. The caller runs <see cref="Left"/> and
/// <see cref="Right"/> over the two sources, and passes their results to <see cref="Of"/>. The constructor checks all the arguments, so
/// that a bad one throws before either source is read.
/// </summary>
internal sealed class JoinSize<TSource, TOther, TKey>
{
    private readonly Accuracy _accuracy;

    public JoinSize(
        object source,
        object other,
        Func<TSource, TKey> keySelector,
        Func<TOther, TKey> otherKeySelector,
        double epsilon,
        double delta,
        SketchOptions<TKey>? options)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(other);
        ArgumentNullException.ThrowIfNull(keySelector);
        ArgumentNullException.ThrowIfNull(otherKeySelector);
        _accuracy = new(epsilon, delta);
        F2Plan plan = F2Plan.For(new(epsilon, Math.Max(double.Epsilon, delta / F2Product.MostEstimates)));
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        Left = SideOf(keySelector);
        Right = SideOf(otherKeySelector);

        Measure<TItem, F2Counter> SideOf<TItem>(Func<TItem, TKey> keyOf) => new ItemMeasure<TItem, Side, F2Counter>(
            "EstimateJoinSize",
            new FixedPlan<Side>(plan.MaxBytes, () => new(new(hasher, plan.Create()))),
            (side, item) => side.Add(keyOf(item)),
            static side => side.Keys.Sketch)
        {
            Parallelism = new(SketchOptions<TKey>.ParallelismOf(options)),
        };
    }

    public Measure<TSource, F2Counter> Left { get; }

    public Measure<TOther, F2Counter> Right { get; }

    public Estimate Of(F2Counter left, F2Counter right)
    {
        Estimate product = F2Product.Of(left, right);
        return product.Confidence == 1 ? product : product.Clamp(0, double.PositiveInfinity) with { Confidence = _accuracy.Confidence };
    }

    /// <summary>The key frequencies of one side of the join.</summary>
    private sealed record Side(KeyFeed<TKey, F2Counter> Keys) : ISketch<Side>
    {
        // A null key joins nothing, in LINQ as in SQL. Returning true asks the driver for more items.
        public bool Add(TKey key)
        {
            if (key is not null)
            {
                Keys.Add(key);
            }

            return true;
        }

        public void Merge(Side other) => Keys.Sketch.Merge(other.Keys.Sketch);

        public void Clear() => Keys.Sketch.Clear();
    }
}
