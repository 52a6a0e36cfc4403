namespace Sketch.Linq.Storage;

/// <summary>Turns the step numbers of a stored state into ours, and notes the steps that have items.</summary>
/// <param name="shift">What our numbers add to the stored ones.</param>
/// <param name="check">Refuses a stored step whose edges are not ours.</param>
internal sealed class StoredSteps(long shift = 0, Action<long>? check = null)
{
    private readonly HashSet<long> _withItems = [];

    public long Shift => shift;

    public void Note(long step)
    {
        if (_withItems.Add(step))
        {
            Check(step);
        }
    }

    /// <summary>Refuses a stored step that covers another stretch of time in our zone.</summary>
    public void Check(long step) => check?.Invoke(step);

    /// <summary>The steps that were noted since the last call, in rising order.</summary>
    public long[] Take()
    {
        long[] steps = [.. _withItems.Order()];
        _withItems.Clear();
        return steps;
    }
}

/// <summary>Reads step numbers, each with room for arithmetic.</summary>
internal static class StepReading
{
    /// <summary>Reads a mark among the steps, or <see cref="long.MinValue"/> for none.</summary>
    public static long StepOrNone(this ref ByteReader reader)
    {
        long step = reader.Signed();
        reader.Require(step == long.MinValue || (HasRoom(step) && HasRoom(step + reader.Steps!.Shift)), "a step is out of range");
        return step == long.MinValue ? step : step + reader.Steps!.Shift;

        static bool HasRoom(long step) => step is > long.MinValue / 2 and < long.MaxValue / 2;
    }

    /// <summary>Reads the number of a step that has items.</summary>
    public static long Step(this ref ByteReader reader) => reader.StepAfter(long.MinValue);

    public static long StepAfter(this ref ByteReader reader, long earlier)
    {
        long step = reader.StepOrNone();
        reader.Require(step > earlier, "its steps are repeated or out of order");
        reader.Steps!.Note(step);
        return step;
    }
}
