namespace Sketch.Linq;

public static partial class SketchOperators
{
    // This is an extension method because it returns a measure of a larger generic type. As an instance method, Native AOT would compile it
    // for that type too, and for that one's result, without end.
    /// <summary>Gives a measure's state in place of its result, to store for each window and merge later.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TValue">The type of the result.</typeparam>
    /// <param name="measure">Any measure whose states can be merged.</param>
    /// <returns>A measure whose result is a summary. Each summary is an independent copy, which the caller may change.</returns>
    /// <example><code>orders.Rolling(o => o.Time, days).Measure(_ => board.ToSummary())</code></example>
    /// <exception cref="ArgumentNullException"><paramref name="measure"/> is null.</exception>
    /// <exception cref="NotSupportedException">A part of the measure doesn't merge.</exception>
    public static Measure<TSource, Summary<TSource, TValue>> ToSummary<TSource, TValue>(this Measure<TSource, TValue> measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        return new SummaryMeasure<TSource, TValue>(measure.Merging());
    }
}
