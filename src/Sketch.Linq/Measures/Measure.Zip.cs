namespace Sketch.Linq;

public abstract partial class Measure<TSource, TValue>
{
    /// <summary>Gives this measure's result and another's, from one pass.</summary>
    /// <typeparam name="TSecond">The type of the second result.</typeparam>
    /// <param name="second">The second measure.</param>
    /// <returns>A measure of the pair.</returns>
    /// <exception cref="ArgumentNullException">A measure is null.</exception>
    /// <exception cref="ArgumentException">Two of the measures have the same name.</exception>
    public Measure<TSource, (TValue First, TSecond Second)> Zip<TSecond>(Measure<TSource, TSecond> second)
    {
        ArgumentNullException.ThrowIfNull(second);
        return Names.Intersect(second.Names).FirstOrDefault() is string name
            ? throw new ArgumentException($"Two zipped measures are named \"{StoredText.Quote(name)}\". Give each a name of its own.")
            : new ZipMeasure<TSource, TValue, TSecond>(this, second);
    }

    /// <summary>Gives the results of three measures, from one pass.</summary>
    /// <typeparam name="TThird">The type of the third result.</typeparam>
    /// <param name="third">The third measure.</param>
    /// <returns>A measure of the three.</returns>
    /// <inheritdoc cref="Zip{TSecond}(Measure{TSource, TSecond})"/>
    public Measure<TSource, (TValue First, TSecond Second, TThird Third)> Zip<TSecond, TThird>(
        Measure<TSource, TSecond> second, Measure<TSource, TThird> third)
    {
        ArgumentNullException.ThrowIfNull(third);
        return Zip(second).Zip(third).Select<(TValue, TSecond, TThird)>(all => (all.First.First, all.First.Second, all.Second));
    }

    /// <summary>Gives the results of four measures, from one pass.</summary>
    /// <typeparam name="TFourth">The type of the fourth result.</typeparam>
    /// <param name="fourth">The fourth measure.</param>
    /// <returns>A measure of the four.</returns>
    /// <inheritdoc cref="Zip{TSecond, TThird}(Measure{TSource, TSecond}, Measure{TSource, TThird})"/>
    public Measure<TSource, (TValue First, TSecond Second, TThird Third, TFourth Fourth)> Zip<TSecond, TThird, TFourth>(
        Measure<TSource, TSecond> second, Measure<TSource, TThird> third, Measure<TSource, TFourth> fourth)
    {
        ArgumentNullException.ThrowIfNull(third);
        ArgumentNullException.ThrowIfNull(fourth);
        return Zip(second).Zip(third.Zip(fourth)).Select<(TValue, TSecond, TThird, TFourth)>(
            pairs => (pairs.First.First, pairs.First.Second, pairs.Second.First, pairs.Second.Second));
    }
}
