namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Sketches the keys with the most weight.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TKey">The type of the keys.</typeparam>
    /// <param name="source">The items, which are read once.</param>
    /// <param name="keySelector">Picks the key of an item.</param>
    /// <param name="weightSelector">Gives what an item adds to its key, which is 0 or more. A negative weight throws.</param>
    /// <param name="epsilon">The most that a key's weight can be off, as a share of the total weight. It is 0.000001 or more.</param>
    /// <param name="options">The random seed, the key encoding, and how to store keys that are not built in.</param>
    /// <returns>A sketch to add to, merge and store.</returns>
    /// <example><code>byte[] today = hits.ToTopKeysSketch(h => h.Ip, h => h.Bytes).ToBytes();</code></example>
    /// <exception cref="ArgumentNullException">The source or a selector is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The epsilon is out of range, or a weight is negative.</exception>
    /// <exception cref="NotSupportedException">The key type has no built-in encoding, and the options give none.</exception>
    public static TopKeysSketch<TKey> ToTopKeysSketch<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToTopKeysSketch(keySelector, weightSelector, epsilon, options));

    /// <summary>Sketches the keys that occur most often.</summary>
    /// <inheritdoc cref="ToTopKeysSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, SketchOptions{TKey})"/>
    public static TopKeysSketch<TKey> ToTopKeysSketch<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToTopKeysSketch(keySelector, epsilon, options));

    /// <summary>Sketches the items that occur most often.</summary>
    /// <inheritdoc cref="ToTopKeysSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, SketchOptions{TKey})"/>
    public static TopKeysSketch<TSource> ToTopKeysSketch<TSource>(
        this IEnumerable<TSource> source, double epsilon = Defaults.TopKeysEpsilon, SketchOptions<TSource>? options = null) =>
        FinalDriver.Run(source, MeasureBuilder<TSource>.All.ToTopKeysSketch(epsilon, options));

    /// <summary>Sketches the keys with the most weight, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToTopKeysSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, SketchOptions{TKey})"/>
    public static TopKeysSketch<TKey> ToTopKeysSketch<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToTopKeysSketch(keySelector, weightSelector, epsilon, options));

    /// <summary>Sketches the keys that occur most often, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToTopKeysSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, SketchOptions{TKey})"/>
    public static TopKeysSketch<TKey> ToTopKeysSketch<TSource, TKey>(
        this ParallelQuery<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToTopKeysSketch(keySelector, epsilon, options));

    /// <summary>Sketches the items that occur most often, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="ToTopKeysSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, SketchOptions{TKey})"/>
    public static TopKeysSketch<TSource> ToTopKeysSketch<TSource>(
        this ParallelQuery<TSource> source, double epsilon = Defaults.TopKeysEpsilon, SketchOptions<TSource>? options = null) =>
        ParallelDriver.Run(source, MeasureBuilder<TSource>.All.ToTopKeysSketch(epsilon, options));

    /// <summary>Sketches the keys with the most weight, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToTopKeysSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, SketchOptions{TKey})"/>
    public static ValueTask<TopKeysSketch<TKey>> ToTopKeysSketchAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, long> weightSelector,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(
            source, MeasureBuilder<TSource>.All.ToTopKeysSketch(keySelector, weightSelector, epsilon, options), cancellationToken);

    /// <summary>Sketches the keys that occur most often, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToTopKeysSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, SketchOptions{TKey})"/>
    public static ValueTask<TopKeysSketch<TKey>> ToTopKeysSketchAsync<TSource, TKey>(
        this IAsyncEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToTopKeysSketch(keySelector, epsilon, options), cancellationToken);

    /// <summary>Sketches the items that occur most often, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="ToTopKeysSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TSource, long}, double, SketchOptions{TKey})"/>
    public static ValueTask<TopKeysSketch<TSource>> ToTopKeysSketchAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        double epsilon = Defaults.TopKeysEpsilon,
        SketchOptions<TSource>? options = null,
        CancellationToken cancellationToken = default) =>
        FinalDriver.RunAsync(source, MeasureBuilder<TSource>.All.ToTopKeysSketch(epsilon, options), cancellationToken);
}
