namespace Sketch.Linq;

// Each overload nests its measures by halves, as zipping a list of measures does, so that both ways give the same stored bytes.
public abstract partial class Measure<TSource, TValue>
{
    /// <summary>Makes one result from those of two measures, in one pass.</summary>
    /// <typeparam name="TResult">The type of the combined result.</typeparam>
    /// <param name="resultSelector">Runs once for each result. JSON writes a tuple as {}, so return a record or an anonymous type.</param>
    /// <returns>A measure of what the selector returns.</returns>
    /// <example>
    /// <code>w.EstimateDistinct(o => o.UserId).Zip(w.Sum(o => o.Total), (users, revenue) => new { users, revenue })</code>
    /// </example>
    /// <exception cref="ArgumentNullException">A measure or the selector is null.</exception>
    /// <inheritdoc cref="Zip{TSecond}(Measure{TSource, TSecond})"/>
    public Measure<TSource, TResult> Zip<TSecond, TResult>(
        Measure<TSource, TSecond> second, Func<TValue, TSecond, TResult> resultSelector)
    {
        ArgumentNullException.ThrowIfNull(resultSelector);
        return Zip(second).Select(all => resultSelector(all.First, all.Second));
    }

    /// <summary>Makes one result from those of three measures, in one pass.</summary>
    /// <typeparam name="TThird">The type of the third result.</typeparam>
    /// <param name="third">The third measure.</param>
    /// <inheritdoc cref="Zip{TSecond, TResult}(Measure{TSource, TSecond}, Func{TValue, TSecond, TResult})"/>
    public Measure<TSource, TResult> Zip<TSecond, TThird, TResult>(
        Measure<TSource, TSecond> second, Measure<TSource, TThird> third, Func<TValue, TSecond, TThird, TResult> resultSelector)
    {
        ArgumentNullException.ThrowIfNull(resultSelector);
        return Zip(second, third).Select(all => resultSelector(all.First, all.Second, all.Third));
    }

    /// <summary>Makes one result from those of four measures, in one pass.</summary>
    /// <typeparam name="TFourth">The type of the fourth result.</typeparam>
    /// <param name="fourth">The fourth measure.</param>
    /// <inheritdoc cref="Zip{T2, T3, TResult}(Measure{TSource, T2}, Measure{TSource, T3}, Func{TValue, T2, T3, TResult})"/>
    public Measure<TSource, TResult> Zip<TSecond, TThird, TFourth, TResult>(
        Measure<TSource, TSecond> second,
        Measure<TSource, TThird> third,
        Measure<TSource, TFourth> fourth,
        Func<TValue, TSecond, TThird, TFourth, TResult> resultSelector)
    {
        ArgumentNullException.ThrowIfNull(resultSelector);
        return Zip(second, third, fourth).Select(all => resultSelector(all.First, all.Second, all.Third, all.Fourth));
    }

    /// <summary>Makes one result from those of five measures, in one pass.</summary>
    /// <typeparam name="TFifth">The type of the fifth result.</typeparam>
    /// <param name="fifth">The fifth measure.</param>
    /// <inheritdoc cref="Zip{TSecond, TThird, TFourth, TResult}"/>
    public Measure<TSource, TResult> Zip<TSecond, TThird, TFourth, TFifth, TResult>(
        Measure<TSource, TSecond> second,
        Measure<TSource, TThird> third,
        Measure<TSource, TFourth> fourth,
        Measure<TSource, TFifth> fifth,
        Func<TValue, TSecond, TThird, TFourth, TFifth, TResult> resultSelector)
    {
        ArgumentNullException.ThrowIfNull(fourth);
        ArgumentNullException.ThrowIfNull(fifth);
        ArgumentNullException.ThrowIfNull(resultSelector);
        return Zip(second, third).Zip(fourth.Zip(fifth), (a, b) => resultSelector(a.First, a.Second, a.Third, b.First, b.Second));
    }

    /// <summary>Makes one result from those of six measures, in one pass.</summary>
    /// <typeparam name="TSixth">The type of the sixth result.</typeparam>
    /// <param name="sixth">The sixth measure.</param>
    /// <inheritdoc cref="Zip{TSecond, TThird, TFourth, TFifth, TResult}"/>
    public Measure<TSource, TResult> Zip<TSecond, TThird, TFourth, TFifth, TSixth, TResult>(
        Measure<TSource, TSecond> second,
        Measure<TSource, TThird> third,
        Measure<TSource, TFourth> fourth,
        Measure<TSource, TFifth> fifth,
        Measure<TSource, TSixth> sixth,
        Func<TValue, TSecond, TThird, TFourth, TFifth, TSixth, TResult> resultSelector)
    {
        ArgumentNullException.ThrowIfNull(fourth);
        ArgumentNullException.ThrowIfNull(fifth);
        ArgumentNullException.ThrowIfNull(sixth);
        ArgumentNullException.ThrowIfNull(resultSelector);
        return Zip(second, third).Zip(
            fourth.Zip(fifth, sixth), (a, b) => resultSelector(a.First, a.Second, a.Third, b.First, b.Second, b.Third));
    }

    /// <summary>Makes one result from those of seven measures, in one pass.</summary>
    /// <typeparam name="TSeventh">The type of the seventh result.</typeparam>
    /// <param name="seventh">The seventh measure.</param>
    /// <inheritdoc cref="Zip{TSecond, TThird, TFourth, TFifth, TSixth, TResult}"/>
    public Measure<TSource, TResult> Zip<TSecond, TThird, TFourth, TFifth, TSixth, TSeventh, TResult>(
        Measure<TSource, TSecond> second,
        Measure<TSource, TThird> third,
        Measure<TSource, TFourth> fourth,
        Measure<TSource, TFifth> fifth,
        Measure<TSource, TSixth> sixth,
        Measure<TSource, TSeventh> seventh,
        Func<TValue, TSecond, TThird, TFourth, TFifth, TSixth, TSeventh, TResult> resultSelector)
    {
        ArgumentNullException.ThrowIfNull(fifth);
        ArgumentNullException.ThrowIfNull(sixth);
        ArgumentNullException.ThrowIfNull(seventh);
        ArgumentNullException.ThrowIfNull(resultSelector);
        return Zip(second, third, fourth).Zip(
            fifth.Zip(sixth, seventh), (a, b) => resultSelector(a.First, a.Second, a.Third, a.Fourth, b.First, b.Second, b.Third));
    }

    /// <summary>Makes one result from those of eight measures, in one pass.</summary>
    /// <typeparam name="TEighth">The type of the eighth result.</typeparam>
    /// <param name="eighth">The eighth measure.</param>
    /// <inheritdoc cref="Zip{TSecond, TThird, TFourth, TFifth, TSixth, TSeventh, TResult}"/>
    public Measure<TSource, TResult> Zip<TSecond, TThird, TFourth, TFifth, TSixth, TSeventh, TEighth, TResult>(
        Measure<TSource, TSecond> second,
        Measure<TSource, TThird> third,
        Measure<TSource, TFourth> fourth,
        Measure<TSource, TFifth> fifth,
        Measure<TSource, TSixth> sixth,
        Measure<TSource, TSeventh> seventh,
        Measure<TSource, TEighth> eighth,
        Func<TValue, TSecond, TThird, TFourth, TFifth, TSixth, TSeventh, TEighth, TResult> resultSelector)
    {
        ArgumentNullException.ThrowIfNull(fifth);
        ArgumentNullException.ThrowIfNull(sixth);
        ArgumentNullException.ThrowIfNull(seventh);
        ArgumentNullException.ThrowIfNull(eighth);
        ArgumentNullException.ThrowIfNull(resultSelector);
        return Zip(second, third, fourth).Zip(
            fifth.Zip(sixth, seventh, eighth),
            (a, b) => resultSelector(a.First, a.Second, a.Third, a.Fourth, b.First, b.Second, b.Third, b.Fourth));
    }
}
