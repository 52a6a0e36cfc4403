namespace Sketch.Linq;

/// <summary>A recipe that turns items into a value. It can run over a whole source, in windows, or in a live object.</summary>
/// <typeparam name="TSource">The type of the items.</typeparam>
/// <typeparam name="TValue">The type of the result.</typeparam>
/// <remarks>
/// A <see cref="MeasureBuilder{TSource}"/> makes it. It is immutable and holds no items, so it can be shared between queries and
/// threads. A result is a snapshot that never changes afterwards.
/// </remarks>
/// <example><code>var (users, requests) = hits.Measure(w => w.EstimateDistinct(h => h.UserId).Zip(w.Count()));</code></example>
public abstract partial class Measure<TSource, TValue>
{
    private protected Measure()
    {
    }

    internal abstract Traits Traits { get; }

    /// <summary>The outermost names that <see cref="Named"/> gave within this measure. A zipped measure must not repeat one.</summary>
    internal virtual IEnumerable<string> Names => [];

    /// <summary>Maps the result.</summary>
    /// <typeparam name="TResult">The type of the new result.</typeparam>
    /// <param name="selector">Runs once for each result, and not for each item.</param>
    /// <returns>A measure of what the selector returns.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="selector"/> is null.</exception>
    public Measure<TSource, TResult> Select<TResult>(Func<TValue, TResult> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return new MappedMeasure<TSource, TValue, TResult>(this, selector);
    }

    /// <summary>Names this measure in stored bytes, so that it finds its state again after the measures beside it have changed.</summary>
    /// <param name="name">From 1 to 200 characters, compared ordinally. If what a selector means changes, take a new name.</param>
    /// <returns>A measure with the same result.</returns>
    /// <remarks>
    /// Named parts of a <c>Zip</c> may be removed, reordered or moved to another named <c>Zip</c>, but not into or out of a <c>PerKey</c>.
    /// A new part starts empty, as do all parts of a renamed <c>Zip</c>, and a window that such a part has not seen whole is partial. Bytes
    /// without names load into the same measure with names added.
    /// </remarks>
    /// <exception cref="ArgumentNullException"><paramref name="name"/> is null.</exception>
    /// <exception cref="ArgumentException">The name is empty or too long, or has a lone surrogate.</exception>
    public Measure<TSource, TValue> Named(string name) => new NamedMeasure<TSource, TValue>(this, StoredText.CheckName(name));

    /// <summary>Describes the parts of the measure for stored bytes, so that the bytes of a different measure are refused.</summary>
    /// <exception cref="NotSupportedException">The state can't be stored.</exception>
    internal abstract Outline Outline();

    internal abstract Accumulator<TSource, TValue> Create(Scope scope = default);

    /// <summary>Creates an accumulator with a random seed of its own, so that its errors are independent of its siblings'.</summary>
    internal Accumulator<TSource, TValue> CreateSeeded(ulong randomSeed, Scope scope = default)
    {
        Accumulator<TSource, TValue> state = Create(scope);
        state.Reset(randomSeed);
        return state;
    }

    /// <summary>Starts a sliding window of a measure that merges.</summary>
    internal abstract SlidingWindow<TSource, TValue> CreateWindow(Scope scope = default);

    /// <summary>The most memory that a sliding window of this measure can take, counting one group of each <c>PerKey</c>.</summary>
    /// <param name="load">The closed steps.</param>
    /// <param name="openSteps">How many steps can take items at once. Each of those has an accumulator.</param>
    internal abstract WindowCost CostOf(WindowLoad load, int openSteps);
}
