namespace Sketch.Linq.Passes;

/// <summary>What a pass must check after its steps are loaded. A step that doesn't exist is <see cref="StepNumber.None"/>.</summary>
/// <param name="LastOpen">The last step that still takes items.</param>
/// <param name="LastClosed">The last step in the sliding window. If its result was taken back, it is also the next to close.</param>
/// <param name="LastEmitted">The last step that will give a result, with items or without.</param>
internal readonly record struct LoadedSteps(long LastOpen, long LastClosed, long LastEmitted);

/// <summary>Holds items in numbered steps, and gives a result as each closes. The pass decides when that is.</summary>
internal abstract class Steps<TSource, TValue>
{
    /// <summary>The first step that has not closed.</summary>
    public long Next { get; set; }

    /// <summary>The first step that can take items. That is after <see cref="Next"/> if a sliding window's result was taken back.</summary>
    public virtual long FirstOpen => Next;

    /// <summary>Gives the accumulator that takes a step's items until it closes.</summary>
    public abstract Accumulator<TSource, TValue> Open(long step);

    /// <summary>Asks for a result from each step up to this one, even from those whose window has no items.</summary>
    public virtual void EmitThrough(long step)
    {
    }

    /// <summary>Closes steps before a limit until one has a result. That step is then <see cref="Next"/> - 1.</summary>
    public abstract bool TryClose(long limit, out TValue value);

    /// <summary>Whether the window that ends with a step has items from before a part was added to the measure.</summary>
    public virtual bool HasUnseen(long last) => false;

    /// <summary>Undoes the call of <see cref="TryClose"/> that just gave a result.</summary>
    public virtual void Reopen() => Next--;

    public abstract void Write(StateWriter writer);

    /// <param name="reader">The stored state. Set <see cref="Next"/> before the call.</param>
    /// <param name="reached">The last step that the pass can have asked a result for.</param>
    public abstract LoadedSteps Load(ref StateReader reader, long reached);
}

/// <summary>The steps of <c>Running</c>, where each result covers everything so far, so all steps share one accumulator.</summary>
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

    public override void Write(StateWriter writer) => writer.Parts(_total);

    public override LoadedSteps Load(ref StateReader reader, long reached)
    {
        reader.Parts(_total);
        return new(LastOpen: StepNumber.None, LastClosed: StepNumber.None, LastEmitted: reached);
    }
}
