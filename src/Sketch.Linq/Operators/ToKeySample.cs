using Sketch.Linq.Execution;
using Sketch.Linq.Statistics;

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
    /// Builds the measure of a key. It runs once, at this call. The measure sees every item of a sampled key, and few others.
    /// </param>
    /// <param name="samples">How many keys are kept, from 1 to 2,097,152. Up to so many, the sample is complete.</param>
    /// <param name="delta">The chance that the bounds of one of the sample's estimates miss.</param>
    /// <param name="options">The seed, the key encoding, and how to store keys.</param>
    /// <returns>The sample. Which keys are in it depends on no order and no merge.</returns>
    /// <example>
    /// <code>Estimate regulars = hits.ToKeySample(h => h.UserId, user => user.Count()).EstimateDistinct(n => n >= 5);</code>
    /// </example>
    /// <exception cref="ArgumentNullException">The source, the selector or the callback is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The samples or delta is out of range.</exception>
    /// <exception cref="ArgumentException">The options choose an algorithm.</exception>
    /// <exception cref="NotSupportedException">The key type has no built-in encoding, and the options give none.</exception>
    /// <exception cref="InvalidOperationException">A sampled key was changed after it was read.</exception>
    public static KeySample<TKey, TValue> ToKeySample<TSource, TKey, TValue>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure,
        int samples = Defaults.KeySamples,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToKeySample(keySelector, measure, samples, delta, options));

    /// <summary>Measures each key of a random sample, with a state for each partition.</summary>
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
    /// <param name="cancellationToken">Cancels the pass, which then throws and gives no partial result.</param>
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
