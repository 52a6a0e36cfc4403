using Sketch.Linq.Calendars;
using Sketch.Linq.Measures;
using Sketch.Linq.Passes;

namespace Sketch.Linq.Execution;

/// <summary>The checked arguments of <c>Running</c> or <c>Rolling</c>. It starts a pass for any measure.</summary>
internal abstract class Shape<TSource>(WindowSize size)
{
    /// <summary>Whether its passes must be told the time.</summary>
    public virtual bool IsTimed => false;

    /// <summary>Its calendar, if it has one.</summary>
    public virtual StepGrid? Grid => null;

    protected WindowSize Size => size;

    /// <summary>Names the shape in a checkpoint, so the text never changes.</summary>
    public abstract string StoredName();

    /// <summary>Refuses a measure that can't run in it.</summary>
    public virtual void Admit(Traits measure) => measure.RequireFit(size);

    public abstract Pass<TSource, TValue> NewPass<TValue>(Measure<TSource, TValue> measure);

    public virtual Pass<TSource, TValue> NewPass<TValue>(Measure<TSource, TValue> measure, PartitionTable<TSource> partitions) =>
        new OffsetPass<TSource, TValue>(NewPass(measure), partitions);

    /// <summary>The same shape with one more handler of late and early items, or null if it has no such items.</summary>
    public virtual Shape<TSource>? OnLate(Action<TSource> handler) => null;

    /// <summary>The public form of a position in time.</summary>
    public virtual DateTimeOffset Show(long ticks) => new(ticks, TimeSpan.Zero);
}
