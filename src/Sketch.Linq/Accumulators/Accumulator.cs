using Sketch.Linq.Storage;

namespace Sketch.Linq.Accumulators;

/// <summary>Where an accumulator stands.</summary>
/// <param name="IsOneOfMany">Whether it is a step of a sliding window or a sampled key's, and so should stay small.</param>
/// <param name="Groups">Counts the groups of the outermost <c>PerKey</c> around it, and of all within that.</param>
/// <param name="LimitsMerges">Whether the limit on groups also holds for those that a merge brings, as when threads share a source.</param>
internal readonly record struct Scope(bool IsOneOfMany = false, GroupTally? Groups = null, bool LimitsMerges = false);

/// <summary>The state of a measure over some items. It may hold items back for a block, but never lets that show.</summary>
internal abstract class Accumulator<TSource, TValue> : StoredParts
{
    /// <summary>Whether the answer is settled, so that the source need not be read any further.</summary>
    public bool IsDone { get; protected set; }

    /// <summary>Whether adding runs any code of the user's, who could then tell in what order zipped measures take their items.</summary>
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

    /// <summary>Adds many items. If it throws, the state is of no more use.</summary>
    public virtual void AddSpan(ReadOnlySpan<TSource> items)
    {
        for (int i = 0; i < items.Length && !IsDone; i++)
        {
            Add(items[i]);
        }
    }

    /// <summary>The result so far. Reading it never changes a later one.</summary>
    public abstract TValue Read();

    /// <summary>Adds what another accumulator of the same measure has seen.</summary>
    public abstract void Merge(Accumulator<TSource, TValue> other);

    /// <summary>Forgets the items, and takes other coin tosses, so that groups and windows don't err together.</summary>
    public abstract void Reset(ulong coins);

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

/// <summary>Gives an accumulator its twin under its own type. Shapes only ever pair states of one measure.</summary>
internal abstract class Accumulator<TSource, TValue, TSelf> : Accumulator<TSource, TValue>
    where TSelf : Accumulator<TSource, TValue, TSelf>
{
    public static TSelf From(Accumulator<TSource, TValue> twin) => (TSelf)twin;

    public sealed override void Merge(Accumulator<TSource, TValue> other) => Merge(From(other));

    protected abstract void Merge(TSelf other);
}
