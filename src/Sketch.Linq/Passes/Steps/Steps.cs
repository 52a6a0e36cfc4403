using Sketch.Linq.Accumulators;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Passes;

/// <summary>What a pass must check of the steps that it has loaded. A missing step is <see cref="long.MinValue"/>.</summary>
/// <param name="LastOpen">The last step that still takes items.</param>
/// <param name="LastClosed">The last step in a sliding window. It is the next to close, if its result was taken back.</param>
/// <param name="LastEmitted">The last step that gives a result, with items or without.</param>
internal readonly record struct LoadedSteps(long LastOpen, long LastClosed, long LastEmitted);

/// <summary>Items in numbered steps, with a result as each closes. What a step is, and when it closes, is up to the pass.</summary>
internal abstract class Steps<TSource, TValue>
{
    /// <summary>The first step that has not closed.</summary>
    public long Next { get; set; } = long.MinValue;

    /// <summary>The first step that can take items. It is past <see cref="Next"/> if that was reopened in a sliding window.</summary>
    public virtual long FirstOpen => Next;

    /// <summary>Where the items of a step go, until it closes.</summary>
    public abstract Accumulator<TSource, TValue> Open(long step);

    /// <summary>Asks for a result from each step up to this one, with items or without.</summary>
    public virtual void EmitThrough(long step)
    {
    }

    /// <summary>Closes the steps before a limit as far as the first that has a result, which is then <see cref="Next"/> - 1.</summary>
    public abstract bool TryClose(long limit, out TValue value);

    /// <summary>Whether the window that ends with a step has items that a part of the measure came too late for.</summary>
    public virtual bool HasUnseen(long last) => false;

    /// <summary>Undoes the call of <see cref="TryClose"/> that just gave a result.</summary>
    public virtual void Reopen() => Next--;

    public abstract void Write(ByteWriter writer);

    /// <param name="reader">The bytes, once <see cref="Next"/> is set.</param>
    /// <param name="reached">The last step that the pass can have asked a result for.</param>
    public abstract LoadedSteps Load(ref ByteReader reader, long reached);
}

/// <summary>Each step's result covers everything so far.</summary>
internal sealed class RunningSteps<TSource, TValue>(Measure<TSource, TValue> measure) : Steps<TSource, TValue>
{
    private readonly Accumulator<TSource, TValue> _total = measure.Create();

    public override Accumulator<TSource, TValue> Open(long step) => _total;

    public override bool TryClose(long limit, out TValue value)
    {
        if (Next >= limit)
        {
            value = default!;
            return false;
        }

        value = _total.Read();
        Next++;
        return true;
    }

    public override void Write(ByteWriter writer) => _total.Write(writer);

    public override LoadedSteps Load(ref ByteReader reader, long reached)
    {
        _total.Load(ref reader);
        return new(LastOpen: long.MinValue, LastClosed: long.MinValue, LastEmitted: long.MaxValue);
    }
}
