namespace Sketch.Linq.Sketches;

/// <summary>Picks the heaviest few of many candidates, in one pass. It is a mutable struct, so don't copy it.</summary>
internal struct Leaders(int count)
{
    // The lightest of the leaders is at the head of the queue.
    private readonly PriorityQueue<int, (long Weight, ulong TieBreak)> _queue = new(Math.Min(count + 1, 64));

    // The last candidate that was pushed out of the queue. Most later ones are lighter, and so cost only one comparison.
    private (long Weight, ulong TieBreak) _bar = (-1, 0);

    /// <param name="place">The index by which the caller knows the candidate.</param>
    /// <param name="weight">The candidate's weight, which is 0 or more.</param>
    /// <param name="tieBreak">Among equal weights, the candidate with the greater value here wins.</param>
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

    /// <summary>Removes the picked candidates and returns their indexes, the heaviest first.</summary>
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
