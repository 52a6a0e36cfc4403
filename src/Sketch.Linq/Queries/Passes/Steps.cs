using Sketch.Linq.Storage;

namespace Sketch.Linq.Queries;

/// <summary>Items in numbered steps, with a result as each closes. What a step is, and when it closes, is up to the pass.</summary>
internal abstract class Steps<TSource, TValue>
{
    /// <summary>The first step that has not closed.</summary>
    public long Next { get; set; } = long.MinValue;

    /// <summary>Where the items of a step go, until it closes.</summary>
    public abstract Accumulator<TSource, TValue> Open(long step);

    /// <summary>Asks for a result from each step up to this one, with items or without.</summary>
    public virtual void EmitThrough(long step)
    {
    }

    /// <summary>Closes the steps before a limit as far as the first that has a result, which is then <see cref="Next"/> - 1.</summary>
    public abstract bool TryClose(long limit, out TValue value);

    /// <summary>Undoes the call of <see cref="TryClose"/> that just gave a result.</summary>
    public virtual void Reopen() => Next--;

    public abstract void Write(ByteWriter writer);

    public abstract void Load(ref ByteReader reader);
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

    public override void Load(ref ByteReader reader) => _total.Load(ref reader);
}
