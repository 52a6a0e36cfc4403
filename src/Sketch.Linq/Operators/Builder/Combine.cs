namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <summary>Measures a value that is selected from each item, such as an order's customer.</summary>
    /// <typeparam name="TPart">The type of the selected values.</typeparam>
    /// <typeparam name="TValue">The type of the result.</typeparam>
    /// <param name="selector">Selects the value. It runs once per item, however many measures use the value.</param>
    /// <param name="measure">Builds the measure of the selected values. It runs once, during this call.</param>
    /// <returns>A measure of the items.</returns>
    /// <example><code>w.Select(o => o.Customer, c => c.EstimateDistinct(x => x.Id).Zip(c.Min(x => x.Since)))</code></example>
    /// <exception cref="ArgumentNullException">The selector or the callback is null.</exception>
    public Measure<TSource, TValue> Select<TPart, TValue>(
        Func<TSource, TPart> selector, Func<MeasureBuilder<TPart>, Measure<TPart, TValue>> measure)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return Filtered(new SelectMeasure<TSource, TPart, TValue>(selector, MeasureBuilder<TPart>.Build(measure)));
    }

    /// <summary>Measures all the values of a sequence that is selected from each item, such as an order's lines.</summary>
    /// <param name="selector">Selects the values. If the measure throws on one of them, the earlier ones stay counted.</param>
    /// <example><code>w.SelectMany(o => o.Lines, lines => lines.EstimateTopKeys(l => l.Sku, l => l.Quantity, 10))</code></example>
    /// <inheritdoc cref="Select"/>
    public Measure<TSource, TValue> SelectMany<TPart, TValue>(
        Func<TSource, IEnumerable<TPart>> selector, Func<MeasureBuilder<TPart>, Measure<TPart, TValue>> measure)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return Filtered(new SelectManyMeasure<TSource, TPart, TValue>(selector, MeasureBuilder<TPart>.Build(measure)));
    }

    /// <summary>Gives the results of any number of measures, from one pass.</summary>
    /// <typeparam name="TValue">The type of each result.</typeparam>
    /// <param name="measures">One or more measures, which are read during this call.</param>
    /// <returns>A measure of their results, in the same order.</returns>
    /// <example><code>w.Zip(columns.Select((name, i) => w.EstimateDistinct(row => row[i]).Named(name)))</code></example>
    /// <exception cref="ArgumentNullException"><paramref name="measures"/> is null.</exception>
    /// <exception cref="ArgumentException">The sequence is empty or contains null, or two measures have the same name.</exception>
    public Measure<TSource, IReadOnlyList<TValue>> Zip<TValue>(IEnumerable<Measure<TSource, TValue>> measures)
    {
        ArgumentNullException.ThrowIfNull(measures);
        Measure<TSource, TValue>[] all = [.. measures];
        return all.Length > 0 && Array.TrueForAll(all, measure => measure is not null)
            ? Filtered(Joined(all))
            : throw new ArgumentException("Zip needs at least one measure, and none of them may be null.", nameof(measures));

        // Zips the two halves, so that a long list of measures nests only log2(n) deep.
        static Measure<TSource, IReadOnlyList<TValue>> Joined(Measure<TSource, TValue>[] parts) => parts is [var only]
            ? only.Select<IReadOnlyList<TValue>>(static value => [value])
            : Joined(parts[..^(parts.Length / 2)]).Zip<IReadOnlyList<TValue>, IReadOnlyList<TValue>>(
                Joined(parts[^(parts.Length / 2)..]), static (first, second) => [.. first, .. second]);
    }
}
