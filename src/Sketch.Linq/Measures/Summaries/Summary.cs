namespace Sketch.Linq;

/// <summary>The state of a measure as an object of its own, which can be added to, read, merged, copied and stored.</summary>
/// <typeparam name="TSource">The type of the items.</typeparam>
/// <typeparam name="TValue">The type of the result.</typeparam>
/// <remarks>
/// A measure makes it, with <see cref="Measure{TSource, TValue}.NewSummary"/>, <see cref="Measure{TSource, TValue}.LoadSummary"/> or
/// <c>ToSummary</c>. It is for one thread at a time, even to read it or to merge it into another.
/// </remarks>
public sealed class Summary<TSource, TValue>
{
    private readonly Measure<TSource, TValue> _measure;
    private readonly Accumulator<TSource, TValue> _state;
    private Exception? _failure;

    internal Summary(Measure<TSource, TValue> measure, Accumulator<TSource, TValue> state)
    {
        _measure = measure;
        _state = state;
    }

    /// <summary>Gets the result so far. Each call computes a new snapshot, which later items do not change.</summary>
    /// <exception cref="InvalidOperationException">An earlier <see cref="Merge"/> failed half-way.</exception>
    public TValue Value => State.Read();

    private Accumulator<TSource, TValue> State => _failure is null ? _state : throw new InvalidOperationException(
        "This summary can't be used, as a Merge into it failed half-way. Start again from its bytes, or from a Clone made before.",
        _failure);

    /// <summary>Adds an item.</summary>
    /// <param name="item">The item.</param>
    /// <remarks>If it throws, the measures that are zipped before the one at fault have taken the item. Nothing else changes.</remarks>
    public void Add(TSource item) => State.Add(item);

    /// <summary>Adds items.</summary>
    /// <param name="items">The items, which are read once. If one is refused, or reading throws, those before it stay.</param>
    /// <exception cref="ArgumentNullException"><paramref name="items"/> is null.</exception>
    public void AddRange(IEnumerable<TSource> items)
    {
        ArgumentNullException.ThrowIfNull(items);

        // Add the items one by one, because AddAll may lose a block of earlier items when it throws.
        Accumulator<TSource, TValue> state = State;
        foreach (TSource item in items)
        {
            state.Add(item);
        }
    }

    /// <summary>Adds what another summary has seen. Counts and sums count twice if it is merged twice.</summary>
    /// <param name="other">A summary of this measure, or of one whose bytes this measure loads. It is left as it is.</param>
    /// <remarks>
    /// If a count overflows, or a delegate of your own measure throws, the exception comes through, and every later use of this summary
    /// throws <see cref="InvalidOperationException"/>.
    /// </remarks>
    /// <exception cref="ArgumentNullException"><paramref name="other"/> is null.</exception>
    /// <exception cref="ArgumentException">The other summary is of a different measure. This summary is unchanged.</exception>
    /// <exception cref="NotSupportedException">The two come from different <c>Measure</c> objects, and can't be stored.</exception>
    public void Merge(Summary<TSource, TValue> other)
    {
        ArgumentNullException.ThrowIfNull(other);
        Accumulator<TSource, TValue> ours = State;
        Accumulator<TSource, TValue> theirs = (other == this ? Clone() : WithOurMeasure(other)).State;
        try
        {
            ours.Merge(theirs);
        }
        catch (Exception error)
        {
            _failure = error;
            throw;
        }
    }

    /// <summary>Makes a copy that changes independently.</summary>
    /// <returns>The copy.</returns>
    public Summary<TSource, TValue> Clone() => new(_measure, _measure.CopyOf(State));

    /// <summary>Stores the summary, for <see cref="Measure{TSource, TValue}.LoadSummary"/> to load.</summary>
    /// <returns>The bytes.</returns>
    /// <exception cref="NotSupportedException">A part of the measure can't be stored.</exception>
    public byte[] ToBytes() => _measure.SummaryHeader.Write(State);

    // Two Measure objects may describe the same measure. The only way to tell is to store one summary and load it with the other measure.
    private Summary<TSource, TValue> WithOurMeasure(Summary<TSource, TValue> other)
    {
        try
        {
            return other._measure == _measure ? other : _measure.LoadSummary(other.ToBytes());
        }
        catch (InvalidDataException error)
        {
            throw new ArgumentException($"The other summary is of another measure. {error.Message}", nameof(other), error);
        }
    }
}
