namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Estimates the number of rows in a join on equal keys.</summary>
    /// <typeparam name="TOther">The type of the items on the other side of the join.</typeparam>
    /// <param name="other">The items on the other side of the join, which are read once.</param>
    /// <param name="otherKeySelector">Picks the key of an item of <paramref name="other"/>.</param>
    /// <param name="epsilon">
    /// The error as a share of √(F2 of one side × F2 of the other), where F2 is the sum of the keys' squared frequencies. It is
    /// above 0 and below 1.
    /// </param>
    /// <returns>The estimate with its bounds. They are wide if the join has few rows but its inputs are large or skewed.</returns>
    /// <remarks>As in <c>Join</c>, a null key matches nothing.</remarks>
    /// <example><code>Estimate rows = orders.EstimateJoinSize(customers, o => o.CustomerId, c => c.Id);</code></example>
    /// <exception cref="ArgumentNullException">A source or a selector is null.</exception>
    /// <inheritdoc cref="ToDistinctSketch{TSource, TKey}(IEnumerable{TSource}, Func{TSource, TKey}, double, double, SketchOptions{TKey})"/>
    public static Estimate EstimateJoinSize<TSource, TOther, TKey>(
        this IEnumerable<TSource> source,
        IEnumerable<TOther> other,
        Func<TSource, TKey> keySelector,
        Func<TOther, TKey> otherKeySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null)
    {
        var join = new JoinSize<TSource, TOther, TKey>(source, other, keySelector, otherKeySelector, epsilon, delta, options);
        return join.Of(FinalDriver.Run(source, join.Left), FinalDriver.Run(other, join.Right));
    }

    /// <summary>Estimates the number of rows in a join on equal items.</summary>
    /// <inheritdoc cref="EstimateJoinSize{TSource, TOther, TKey}(IEnumerable{TSource}, IEnumerable{TOther}, Func{TSource, TKey}, Func{TOther, TKey}, double, double, SketchOptions{TKey})"/>
    public static Estimate EstimateJoinSize<TSource>(
        this IEnumerable<TSource> source,
        IEnumerable<TSource> other,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        source.EstimateJoinSize(other, item => item, item => item, epsilon, delta, options);

    /// <summary>Estimates the number of rows in a join on equal keys, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateJoinSize{TSource, TOther, TKey}(IEnumerable{TSource}, IEnumerable{TOther}, Func{TSource, TKey}, Func{TOther, TKey}, double, double, SketchOptions{TKey})"/>
    public static Estimate EstimateJoinSize<TSource, TOther, TKey>(
        this ParallelQuery<TSource> source,
        IEnumerable<TOther> other,
        Func<TSource, TKey> keySelector,
        Func<TOther, TKey> otherKeySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null)
    {
        var join = new JoinSize<TSource, TOther, TKey>(source, other, keySelector, otherKeySelector, epsilon, delta, options);
        return join.Of(
            ParallelDriver.Run(source, join.Left),
            other is ParallelQuery<TOther> parallel
                ? ParallelDriver.Run(parallel, join.Right)
                : FinalDriver.Run(other, join.Right));
    }

    /// <summary>Estimates the number of rows in a join on equal items, in parallel with a sketch per PLINQ partition.</summary>
    /// <inheritdoc cref="EstimateJoinSize{TSource, TOther, TKey}(IEnumerable{TSource}, IEnumerable{TOther}, Func{TSource, TKey}, Func{TOther, TKey}, double, double, SketchOptions{TKey})"/>
    public static Estimate EstimateJoinSize<TSource>(
        this ParallelQuery<TSource> source,
        IEnumerable<TSource> other,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null) =>
        source.EstimateJoinSize(other, item => item, item => item, epsilon, delta, options);

    /// <summary>Estimates the number of rows in a join on equal keys, reading one source and then the other.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateJoinSize{TSource, TOther, TKey}(IEnumerable{TSource}, IEnumerable{TOther}, Func{TSource, TKey}, Func{TOther, TKey}, double, double, SketchOptions{TKey})"/>
    public static ValueTask<Estimate> EstimateJoinSizeAsync<TSource, TOther, TKey>(
        this IAsyncEnumerable<TSource> source,
        IAsyncEnumerable<TOther> other,
        Func<TSource, TKey> keySelector,
        Func<TOther, TKey> otherKeySelector,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TKey>? options = null,
        CancellationToken cancellationToken = default)
    {
        var join = new JoinSize<TSource, TOther, TKey>(source, other, keySelector, otherKeySelector, epsilon, delta, options);
        return Core();

        async ValueTask<Estimate> Core() => join.Of(
            await FinalDriver.RunAsync(source, join.Left, cancellationToken),
            await FinalDriver.RunAsync(other, join.Right, cancellationToken));
    }

    /// <summary>Estimates the number of rows in a join on equal items, reading one source and then the other.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="EstimateJoinSize{TSource, TOther, TKey}(IEnumerable{TSource}, IEnumerable{TOther}, Func{TSource, TKey}, Func{TOther, TKey}, double, double, SketchOptions{TKey})"/>
    public static ValueTask<Estimate> EstimateJoinSizeAsync<TSource>(
        this IAsyncEnumerable<TSource> source,
        IAsyncEnumerable<TSource> other,
        double epsilon = Defaults.F2Epsilon,
        double delta = Defaults.Delta,
        SketchOptions<TSource>? options = null,
        CancellationToken cancellationToken = default) =>
        source.EstimateJoinSizeAsync(other, item => item, item => item, epsilon, delta, options, cancellationToken);
}
