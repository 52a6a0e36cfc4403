namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <summary>Makes a measure of your own, from the four delegates that PLINQ's <c>Aggregate</c> takes.</summary>
    /// <typeparam name="TState">The type of the state, which may be changed in place.</typeparam>
    /// <typeparam name="TValue">The type of the result.</typeparam>
    /// <param name="seedFactory">Makes a new state with no items. It is called for each pass, group and step.</param>
    /// <param name="add">Gives the state with one more item.</param>
    /// <param name="merge">
    /// Combines two states, which may come in either order. It may change and return the first state. The second state is used again
    /// afterwards, so don't change it, and don't put any of its mutable objects in the result.
    /// </param>
    /// <param name="resultSelector">
    /// Gives the result, and must not change the state. It may return the state itself or its members: the measure then continues with a
    /// copy, which it makes by merging the state into a new seed. But it must copy any mutable items that it takes from the state's
    /// collections.
    /// </param>
    /// <param name="format">Converts the state to bytes and back, as checkpoints require. Pass null if the state is never stored.</param>
    /// <returns>The measure. The delegates never run concurrently on one state, and their exceptions are not wrapped.</returns>
    /// <example><code>w.Aggregate(() => 0L, (flags, o) => flags | o.Flags, (a, b) => a | b, flags => flags)</code></example>
    /// <exception cref="ArgumentNullException">A delegate is null.</exception>
    public Measure<TSource, TValue> Aggregate<TState, TValue>(
        Func<TState> seedFactory,
        Func<TState, TSource, TState> add,
        Func<TState, TState, TState> merge,
        Func<TState, TValue> resultSelector,
        StateFormat<TState>? format = null)
    {
        ArgumentNullException.ThrowIfNull(seedFactory);
        ArgumentNullException.ThrowIfNull(add);
        ArgumentNullException.ThrowIfNull(merge);
        ArgumentNullException.ThrowIfNull(resultSelector);
        return Filtered(new AggregateMeasure<TSource, TState, TValue>(
            seedFactory,
            (ref state, item) => state = add(state, item),
            merge,
            resultSelector,
            () => format?.Codec ?? throw new NotSupportedException("The state of Aggregate can't be stored. Pass it a StateFormat."),
            new(MaxBytes: 0, MergeRefusal: null, Parallelism.OneThread),
            mayShare: true));
    }

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateWith{TSource, TKey, TEstimator}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TEstimator})"/>
    public Measure<TSource, Estimate> EstimateWith<TKey, TEstimator>(Func<TSource, TKey> keySelector, Func<TEstimator> factory)
        where TEstimator : class, IEstimator<TKey>
    {
        ArgumentNullException.ThrowIfNull(keySelector);
        ArgumentNullException.ThrowIfNull(factory);

        // We remember the last estimator to catch a factory such as () => sketch, which would make all groups and windows share it.
        var last = new WeakReference<TEstimator?>(null);
        string? mergeRefusal = typeof(TEstimator).IsAssignableTo(typeof(IMergeableEstimator<TKey, TEstimator>))
            ? null
            : $"The factory's type, {typeof(TEstimator).Name}, would have to implement IMergeableEstimator.";
        return Filtered(new AggregateMeasure<TSource, TEstimator, Estimate>(
            Create,
            (ref estimator, item) => estimator.Add(keySelector(item)),
            Merge,
            static estimator => estimator.Estimate,
            static () => throw new NotSupportedException(
                "The state of EstimateWith can't be stored. Leave it out of this query, or use Aggregate with a StateFormat."),
            new(MaxBytes: 0, mergeRefusal, Parallelism.OneThread)));

        TEstimator Create()
        {
            TEstimator? estimator = factory();
            if (estimator is null || (last.TryGetTarget(out TEstimator? earlier) && ReferenceEquals(earlier, estimator)))
            {
                throw new InvalidOperationException(
                    $"The factory returned {(estimator is null ? "null" : "the same estimator twice")}. Each pass, group and window " +
                    "needs its own, so create a new one in each call.");
            }

            last.SetTarget(estimator);
            return estimator;
        }

        static TEstimator Merge(TEstimator first, TEstimator second)
        {
            ((IMergeableEstimator<TKey, TEstimator>)first).Merge(second);
            return first;
        }
    }

    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateWith{TSource, TEstimator}(IEnumerable{TSource}, Func{TEstimator})"/>
    public Measure<TSource, Estimate> EstimateWith<TEstimator>(Func<TEstimator> factory)
        where TEstimator : class, IEstimator<TSource> =>
        EstimateWith(Itself, factory);
}
