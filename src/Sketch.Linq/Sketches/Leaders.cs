namespace Sketch.Linq.Sketches;

/// <summary>Picks the heaviest few of many candidates, in one pass. It is a mutable struct, so don't copy it.</summary>
/// <param name="count">How many to pick.</param>
internal struct Leaders(int count)
{
    // The lightest of the leaders is at the head of the queue.
    private readonly PriorityQueue<int, (long Weight, ulong TieBreak)> _queue = new();

    // The last candidate that was pushed out. Most candidates fail one comparison with it.
    private (long Weight, ulong TieBreak) _bar = (-1, 0);

    /// <param name="place">The caller's number for the candidate.</param>
    /// <param name="weight">Its weight, which is 0 or more.</param>
    /// <param name="tieBreak">Among equal weights, the greater of these wins.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int place, long weight, ulong tieBreak)
    {
        if (weight > _bar.Weight || (weight == _bar.Weight && tieBreak > _bar.TieBreak))
        {
            _queue.Enqueue(place, (weight, tieBreak));
            if (_queue.Count > count)
            {
                _queue.TryDequeue(out _, out _bar);
            }
        }
    }

    /// <summary>Gives the places of the leaders, the heaviest first.</summary>
    public readonly int[] Take()
    {
        int[] places = new int[_queue.Count];
        while (_queue.TryDequeue(out int place, out _))
        {
            places[_queue.Count] = place;
        }

        return places;
    }
}
