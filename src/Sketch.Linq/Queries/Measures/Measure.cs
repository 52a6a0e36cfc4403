using Sketch.Linq.Queries;

namespace Sketch.Linq;

/// <summary>A recipe that turns items into a value. Any source, any shape and a live object can run it.</summary>
/// <typeparam name="TSource">The type of the items.</typeparam>
/// <typeparam name="TValue">The type of the result.</typeparam>
/// <remarks>
/// A <see cref="MeasureBuilder{TSource}"/> makes it. It is immutable and holds no items, so it can be shared between queries and
/// threads. A result is a snapshot that never changes afterwards.
/// </remarks>
/// <example><code>var (users, requests) = hits.Measure(w => w.EstimateDistinct(h => h.UserId).Zip(w.Count()));</code></example>
public abstract class Measure<TSource, TValue>
{
    private protected Measure()
    {
    }

    internal abstract Traits Traits { get; }

    /// <summary>Gives this measure's result and another's, from one pass.</summary>
    /// <typeparam name="TSecond">The type of the second result.</typeparam>
    /// <param name="second">The second measure.</param>
    /// <returns>A measure of the pair.</returns>
    /// <exception cref="ArgumentNullException">A measure is null.</exception>
    public Measure<TSource, (TValue First, TSecond Second)> Zip<TSecond>(Measure<TSource, TSecond> second)
    {
        ArgumentNullException.ThrowIfNull(second);
        return new ZipMeasure<TSource, TValue, TSecond>(this, second);
    }

    /// <summary>Gives the results of three measures, from one pass.</summary>
    /// <typeparam name="TSecond">The type of the second result.</typeparam>
    /// <typeparam name="TThird">The type of the third result.</typeparam>
    /// <param name="second">The second measure.</param>
    /// <param name="third">The third measure.</param>
    /// <returns>A measure of the three.</returns>
    /// <exception cref="ArgumentNullException">A measure is null.</exception>
    public Measure<TSource, (TValue First, TSecond Second, TThird Third)> Zip<TSecond, TThird>(
        Measure<TSource, TSecond> second, Measure<TSource, TThird> third)
    {
        ArgumentNullException.ThrowIfNull(third);
        return Zip(second).Zip(third).Select<(TValue, TSecond, TThird)>(Flatten);

        static (TValue, TSecond, TThird) Flatten(((TValue A, TSecond B) Pair, TThird C) all) => (all.Pair.A, all.Pair.B, all.C);
    }

    /// <summary>Gives the results of four measures, from one pass.</summary>
    /// <typeparam name="TSecond">The type of the second result.</typeparam>
    /// <typeparam name="TThird">The type of the third result.</typeparam>
    /// <typeparam name="TFourth">The type of the fourth result.</typeparam>
    /// <param name="second">The second measure.</param>
    /// <param name="third">The third measure.</param>
    /// <param name="fourth">The fourth measure.</param>
    /// <returns>A measure of the four.</returns>
    /// <exception cref="ArgumentNullException">A measure is null.</exception>
    public Measure<TSource, (TValue First, TSecond Second, TThird Third, TFourth Fourth)> Zip<TSecond, TThird, TFourth>(
        Measure<TSource, TSecond> second, Measure<TSource, TThird> third, Measure<TSource, TFourth> fourth)
    {
        ArgumentNullException.ThrowIfNull(third);
        ArgumentNullException.ThrowIfNull(fourth);
        return Zip(second).Zip(third.Zip(fourth)).Select<(TValue, TSecond, TThird, TFourth)>(Flatten);

        static (TValue, TSecond, TThird, TFourth) Flatten(((TValue A, TSecond B) Left, (TThird C, TFourth D) Right) all) =>
            (all.Left.A, all.Left.B, all.Right.C, all.Right.D);
    }

    /// <summary>Maps the result.</summary>
    /// <typeparam name="TResult">The type of the new result.</typeparam>
    /// <param name="selector">Runs once for each result, and not for each item.</param>
    /// <returns>A measure of what the selector returns.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="selector"/> is null.</exception>
    public Measure<TSource, TResult> Select<TResult>(Func<TValue, TResult> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return new WrappedMeasure<TSource, TValue, TResult>(this, filter: null, selector);
    }

    /// <summary>Names the state in stored bytes, so that those of another measure are refused. Selectors have no name.</summary>
    /// <exception cref="NotSupportedException">The state can't be stored.</exception>
    internal abstract string Describe();

    internal abstract Accumulator<TSource, TValue> Create(Scope scope = default);

    /// <summary>Starts a sliding window of a measure that merges.</summary>
    internal virtual SlidingWindow<TSource, TValue> CreateWindow(Scope scope = default) => new PaneQueue<TSource, TValue>(this);
}
