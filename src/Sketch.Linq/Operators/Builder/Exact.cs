namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <summary>Counts the items exactly.</summary>
    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    public Measure<TSource, long> Count() => Filtered(new ExactCountMeasure<TSource>());

    /// <summary>Counts the items that pass a test, exactly.</summary>
    /// <param name="predicate">Says whether an item counts.</param>
    /// <returns>A measure that computes this result when it is run, alone or combined with other measures.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="predicate"/> is null.</exception>
    public Measure<TSource, long> Count(Func<TSource, bool> predicate) => Where(predicate).Count();

    /// <summary>Adds up whole numbers, exactly.</summary>
    /// <param name="selector">Gives an item's number.</param>
    /// <returns>A measure of the sum, which is 0 for no items.</returns>
    /// <remarks>The running sum has 128 bits, so only a result that doesn't fit a long throws <see cref="OverflowException"/>.</remarks>
    /// <exception cref="ArgumentNullException"><paramref name="selector"/> is null.</exception>
    public Measure<TSource, long> Sum(Func<TSource, long> selector) => Filtered(Sums<LongSum, long, double>.Sum(selector));

    /// <summary>Adds up decimals, exactly.</summary>
    /// <remarks>
    /// The running sum keeps every digit. Only the result is rounded, and only a result that doesn't fit a decimal throws
    /// <see cref="OverflowException"/>.
    /// </remarks>
    /// <inheritdoc cref="Sum(Func{TSource, long})"/>
    public Measure<TSource, decimal> Sum(Func<TSource, decimal> selector) => Filtered(Sums<DecimalSum, decimal, decimal>.Sum(selector));

    /// <summary>Adds up doubles.</summary>
    /// <remarks>Each addition rounds, so the last digits depend on the order of the items and of the merges.</remarks>
    /// <inheritdoc cref="Sum(Func{TSource, long})"/>
    public Measure<TSource, double> Sum(Func<TSource, double> selector) => Filtered(Sums<DoubleSum, double, double>.Sum(selector));

    /// <summary>Averages whole numbers, from their exact sum.</summary>
    /// <param name="selector">Gives an item's number.</param>
    /// <returns>A measure of the mean, which is null for no items.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="selector"/> is null.</exception>
    public Measure<TSource, double?> Average(Func<TSource, long> selector) => Filtered(Sums<LongSum, long, double>.Average(selector));

    /// <summary>Averages decimals, from their exact sum.</summary>
    /// <inheritdoc cref="Average(Func{TSource, long})"/>
    public Measure<TSource, decimal?> Average(Func<TSource, decimal> selector) =>
        Filtered(Sums<DecimalSum, decimal, decimal>.Average(selector));

    /// <summary>Averages doubles. The last digits depend on the order of the items and of the merges.</summary>
    /// <inheritdoc cref="Average(Func{TSource, long})"/>
    public Measure<TSource, double?> Average(Func<TSource, double> selector) => Filtered(Sums<DoubleSum, double, double>.Average(selector));

    /// <summary>Finds the least value, in the order of <see cref="Comparer{T}.Default"/>.</summary>
    /// <typeparam name="TValue">A comparable struct. Only built-in scalars and tuples of them can be stored.</typeparam>
    /// <param name="selector">Gives an item's value.</param>
    /// <returns>A measure of that value, which is null for no items.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="selector"/> is null.</exception>
    /// <exception cref="NotSupportedException">The type is not comparable, or is a tuple with a member that can't be compared.</exception>
    public Measure<TSource, TValue?> Min<TValue>(Func<TSource, TValue> selector)
        where TValue : struct => Filtered(Extremes<TValue>.Of(selector, isMax: false));

    /// <summary>Finds the greatest value, in the order of <see cref="Comparer{T}.Default"/>.</summary>
    /// <inheritdoc cref="Min"/>
    public Measure<TSource, TValue?> Max<TValue>(Func<TSource, TValue> selector)
        where TValue : struct => Filtered(Extremes<TValue>.Of(selector, isMax: true));
}
