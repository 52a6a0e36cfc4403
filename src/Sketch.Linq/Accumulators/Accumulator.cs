namespace Sketch.Linq.Accumulators;

/// <summary>The state of a measure over some items. It may buffer items, but results and stored bytes always include them.</summary>
internal abstract class Accumulator<TSource, TValue> : IHasParts
{
    /// <summary>Whether the answer is settled, so that the source need not be read any further.</summary>
    public bool IsDone { get; protected set; }

    /// <summary>Whether adding runs user code, such as a selector. If not, items can be batched with no visible change of order.</summary>
    public virtual bool CallsUser => true;

    public abstract void Add(TSource item);

    public void AddAll(IEnumerable<TSource> source)
    {
        using var items = new Contiguous<TSource>(source);
        if (items.Exists)
        {
            AddSpan(items.Span);
        }
        else
        {
            AddEach(source);
        }
    }

    /// <summary>Adds many items. If this throws, the accumulator must not be used again.</summary>
    public virtual void AddSpan(ReadOnlySpan<TSource> items)
    {
        for (int i = 0; i < items.Length && !IsDone; i++)
        {
            Add(items[i]);
        }
    }

    /// <summary>Gives the result so far, without affecting any later result.</summary>
    public abstract TValue Read();

    /// <summary>Adds what another accumulator of the same measure has seen.</summary>
    public abstract void Merge(Accumulator<TSource, TValue> other);

    /// <summary>Clears the state and reseeds it. Morris counters that shared a seed would all be off in the same direction.</summary>
    public abstract void Reset(ulong randomSeed);

    public abstract void ListParts(List<IPart> parts);

    protected virtual void AddEach(IEnumerable<TSource> source)
    {
        foreach (TSource item in source)
        {
            Add(item);
            if (IsDone)
            {
                return;
            }
        }
    }
}

/// <summary>The accumulator of a measure that is stored as one part, unlike a <c>Zip</c> or a wrapper of another measure.</summary>
internal abstract class PartAccumulator<TSource, TValue> : Accumulator<TSource, TValue>, IPart
{
    public sealed override void ListParts(List<IPart> parts) => parts.Add(this);

    public abstract void WritePart(StateWriter writer);

    public abstract void LoadPart(ref StateReader reader);
}

/// <summary>Does the cast for <c>Merge</c>, which is safe because only accumulators of the same measure are merged.</summary>
internal abstract class PartAccumulator<TSource, TValue, TSelf> : PartAccumulator<TSource, TValue>
    where TSelf : PartAccumulator<TSource, TValue, TSelf>
{
    public sealed override void Merge(Accumulator<TSource, TValue> other) => Merge((TSelf)other);

    protected abstract void Merge(TSelf other);
}
