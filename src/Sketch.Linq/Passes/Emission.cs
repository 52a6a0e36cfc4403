namespace Sketch.Linq.Passes;

/// <summary>Turns a pass's result into the type that the user's query returns.</summary>
internal delegate TResult ToResult<TValue, out TResult>(in Emission<TValue> result);

/// <summary>
/// A result of a pass. Its start and end are indexes of items, or UTC ticks. A query may give one for every item, and copying it costs
/// more than adding the item does, so it is filled in place and passed by reference.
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
