namespace Sketch.Linq.Passes;

/// <summary>The steps that took items before a part was added to the measure. A window that holds one is partial.</summary>
internal sealed class UnseenSteps
{
    private readonly List<long> _steps = [];

    public bool AnyIn(long first, long last) => _steps.Count > 0 && CountBefore(first) < CountBefore(last + 1);

    public void DropBefore(long step) => _steps.RemoveRange(0, CountBefore(step));

    public void Write(StateWriter writer)
    {
        if (_steps.Count > 0)
        {
            _steps.ForEach(writer.Extra(Extra.UnseenSteps).Signed);
        }
    }

    /// <summary>Reads the unseen steps. If the measure has a part that the state lacks, all steps with items are unseen too.</summary>
    public void Load(in StateReader reader, IEnumerable<long> withItems)
    {
        SortedSet<long> steps = [.. reader.PartMap?.FirstNew is null ? [] : withItems];
        for (StateReader extra = reader.Extra(Extra.UnseenSteps); extra.Bytes.Remaining > 0;)
        {
            steps.Add(extra.StepOrNone());
        }

        _steps.AddRange(steps);
    }

    private int CountBefore(long step) => _steps.BinarySearch(step) is int at and >= 0 ? at : ~_steps.BinarySearch(step);
}
