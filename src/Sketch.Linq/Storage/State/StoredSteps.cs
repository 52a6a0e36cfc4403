namespace Sketch.Linq.Storage;

/// <summary>Relates the step numbers in a stored state to ours, which differ if it was stored in another time zone.</summary>
/// <param name="Shift">What to add to a stored number.</param>
/// <param name="Check">Refuses a stored step that covers another stretch of time in our zone.</param>
internal sealed record StoredSteps(long Shift = 0, Action<long>? Check = null)
{
    private readonly HashSet<long> _withItems = [];

    /// <summary>Records that the bytes have items in a step.</summary>
    public void Note(long step)
    {
        if (_withItems.Add(step))
        {
            Check?.Invoke(step);
        }
    }

    /// <summary>Gives the steps that were noted since the last call, in rising order.</summary>
    public long[] Take()
    {
        long[] steps = [.. _withItems.Order()];
        _withItems.Clear();
        return steps;
    }
}
