namespace Sketch.Linq.Sliding;

/// <summary>
/// The greatest of a number that each step of a window has. It keeps only the steps that no later one has matched, so the first of
/// those is the greatest. It is a mutable struct: keep it in a field.
/// </summary>
internal struct SlidingMax()
{
    private SlidingList<(long Step, double Value)> _falling = new();

    /// <summary>The greatest, or negative infinity for an empty window.</summary>
    public readonly double Value => _falling.Items is [var first, ..] ? first.Value : double.NegativeInfinity;

    public void Push(long step, double value)
    {
        while (_falling.Items is [.., var last] && last.Value <= value)
        {
            _falling.RemoveLast();
        }

        _falling.Add((step, value));
    }

    /// <summary>Takes out the oldest step of the window.</summary>
    public void Drop(long step) => _falling.RemoveFirst(_falling.Items is [var first, ..] && first.Step == step ? 1 : 0);
}
