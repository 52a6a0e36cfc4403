namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Measures each key of a random sample, to ask how many keys have some property, or what they add up to.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TKey">The type of the keys.</typeparam>
    /// <typeparam name="TValue">The type of a key's result.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="keySelector">Picks the key of an item. Keys that are byte or char buffers are copied.</param>
    /// <param name="measure">
    /// Builds the measure of a key. It runs once, during this call. The measure sees every item of each key in the final sample, and few
    /// items of other keys.
    /// </param>
    /// <param name="samples">How many keys are kept, from 1 to 2,097,152. With no more keys than this, the sample has them all.</param>
    /// <param name="delta">The probability that the true value is outside the bounds, for each estimate made from the sample.</param>
    /// <param name="options">The random seed, the key encoding, and how to store keys.</param>
    /// <returns>The sample. It has the same keys whatever the order of the items, and however partial results were merged.</returns>
    /// <example>
    /// <code>Estimate regulars = hits.ToKeySample(h => h.UserId, user => user.Count()).EstimateDistinct(n => n >= 5);</code>
    /// </example>
    /// <exception cref="ArgumentNullException">The source, the selector or the callback is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The samples or delta is out of range.</exception>
    /// <exception cref="ArgumentException">The options set <c>Algorithm</c>, but this operator has only one.</exception>
    /// <exception cref="NotSupportedException">The key type has no built-in encoding, and the options give none.</exception>
    /// <exception cref="InvalidOperationException">A mutable key in the sample was changed after the selector returned it.</exception>
    public static KeySample<TKey, TValue> ToKeySample<TSource, TKey, TValue>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure,
        int samples = Defaults.KeySamples,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToKeySample(keySelector, measure, samples, delta, options));

    /// <summary>Measures each key of a random sample, in parallel with a state per PLINQ partition.</summary>
    /// <inheritdoc cref="ToKeySample{TSource, TKey, TValue}(IEnumerable{TSource}, Func{TSource, TKey}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}}, int, double, SketchOptions{TKey})"/>
    public static KeySample<TKey, TValue> ToKeySample<TSource, TKey, TValue>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure,
        int samples = Defaults.KeySamples,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToKeySample(keySelector, measure, samples, delta, options));

    /// <summary>Measures each key of a random sample, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToKeySample{TSource, TKey, TValue}(IEnumerable{TSource}, Func{TSource, TKey}, Func{MeasureBuilder{TSource}, Measure{TSource, TValue}}, int, double, SketchOptions{TKey})"/>
    public static ValueTask<KeySample<TKey, TValue>> ToKeySampleAsync<TSource, TKey, TValue>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure,
        int samples = Defaults.KeySamples,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(
            source, MeasureBuilder<TSource>.All.ToKeySample(keySelector, measure, samples, delta, options), cancellationToken);
}
