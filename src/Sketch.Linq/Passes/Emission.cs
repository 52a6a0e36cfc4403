namespace Sketch.Linq.Passes;

/// <summary>Makes a public form of a result.</summary>
internal delegate TResult Describe<TValue, out TResult>(in Emission<TValue> result);

/// <summary>
/// A result of a shape. Positions are indexes of items, or UTC ticks. There can be one for every item, and copying it costs more
/// than the item does, so it is written in place and passed by reference.
/// </summary>
internal struct Emission<TValue>
{
    public TValue Value;
    public long Start;
    public long End;
    public long LateItems;
    public long EarlyItems;
    public bool IsPartial;
}
