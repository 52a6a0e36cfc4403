namespace Sketch.Linq.Execution;

/// <summary>The checked arguments of <c>Running</c> or <c>Rolling</c>. It starts a pass for any measure.</summary>
internal abstract class Shape<TSource>(WindowSize size)
{
    /// <summary>Whether the driver must tell this shape's passes the time.</summary>
    public virtual bool IsTimed => false;

    /// <summary>The boundaries of the steps on a calendar, or null if the steps are counted from the start.</summary>
    public virtual StepGrid? Grid => null;

    protected WindowSize Size => size;

    /// <summary>Names the shape in a checkpoint, so the text never changes.</summary>
    public abstract string StoredName();

    /// <summary>Throws if a measure can't run in this shape, because it doesn't merge or would take too much memory.</summary>
    public virtual void Admit<TValue>(Measure<TSource, TValue> measure) => WindowCheck.RequireFit(measure, size);

    public abstract Pass<TSource, TValue> NewPass<TValue>(Measure<TSource, TValue> measure, PartitionTable<TSource>? partitions = null);

    /// <summary>The same shape with one more handler of late and early items, or null if it has no such items.</summary>
    public virtual Shape<TSource>? OnLate(Action<TSource> handler) => null;

    /// <summary>Converts UTC ticks to the start or end that a result shows.</summary>
    public DateTimeOffset Show(long ticks) => Grid?.Show(ticks) ?? new(ticks, TimeSpan.Zero);

    protected static Pass<TSource, TValue> WithOffsets<TValue>(Pass<TSource, TValue> pass, PartitionTable<TSource>? partitions) =>
        partitions is null ? pass : new OffsetPass<TSource, TValue>(pass, partitions);
}
