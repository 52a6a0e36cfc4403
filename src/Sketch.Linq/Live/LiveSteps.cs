using Sketch.Linq.Queries;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Live;

/// <summary>The steps of a live object that its stripes are done with, and those that were merged in. It needs the object's lock.</summary>
internal sealed class LiveSteps<TSource, TValue>(Measure<TSource, TValue> measure)
{
    private SortedDictionary<long, Accumulator<TSource, TValue>> _steps = [];

    // The merge of the window's steps, so that reads within one step pay for it once.
    private Accumulator<TSource, TValue>? _total;

    public void Add(long step, Accumulator<TSource, TValue> state)
    {
        (_steps.GetValueOrDefault(step) ?? (_steps[step] = measure.Create())).Merge(state);
        _total = null;
    }

    /// <summary>Drops the steps that have expired, and moves any after a step into that one.</summary>
    public void Keep(long firstStep, long foldAfter)
    {
        foreach ((long step, Accumulator<TSource, TValue> state)
            in _steps.Where(pair => pair.Key < firstStep || pair.Key > foldAfter).ToList())
        {
            _steps.Remove(step);
            if (step > foldAfter)
            {
                Add(foldAfter, state);
            }
        }

        _total = null;
    }

    public void CopyThrough(long lastStep, Accumulator<TSource, TValue> total) =>
        total.Merge(_total ??= Sum(_steps.Where(pair => pair.Key <= lastStep).Select(pair => pair.Value)));

    /// <summary>Merges all of the parts, or none if they would overflow beside what is here and in <paramref name="current"/>.</summary>
    public void MergeAll(IEnumerable<(long Step, Accumulator<TSource, TValue> State)> parts, Accumulator<TSource, TValue> current)
    {
        SortedDictionary<long, Accumulator<TSource, TValue>> merged = new(_steps);
        foreach ((long step, Accumulator<TSource, TValue> state) in parts)
        {
            merged[step] = merged.TryGetValue(step, out Accumulator<TSource, TValue>? ours) ? Sum([ours, state]) : state;
        }

        _ = Sum([.. merged.Values, current]);
        (_steps, _total) = (merged, null);
    }

    public void Write(ByteWriter writer, long currentStep, Accumulator<TSource, TValue> current)
    {
        SortedDictionary<long, Accumulator<TSource, TValue>> all = new(_steps);
        all[currentStep] = all.TryGetValue(currentStep, out Accumulator<TSource, TValue>? merged) ? Sum([merged, current]) : current;
        writer.Number(all.Count);
        foreach ((long step, Accumulator<TSource, TValue> state) in all)
        {
            writer.Signed(step);
            state.Write(writer);
        }
    }

    /// <summary>Reads what <see cref="Write"/> stored. It changes nothing, and needs no lock.</summary>
    public List<(long Step, Accumulator<TSource, TValue> State)> Read(ByteReader reader)
    {
        List<(long Step, Accumulator<TSource, TValue> State)> parts = [];
        for (long count = reader.Number("number of steps", 0, reader.Remaining); count > 0; count--)
        {
            parts.Add((reader.Step(), measure.Create()));
            parts[^1].State.Load(ref reader);
        }

        reader.RequireEnd();
        return parts;
    }

    private Accumulator<TSource, TValue> Sum(IEnumerable<Accumulator<TSource, TValue>> states)
    {
        Accumulator<TSource, TValue> sum = measure.Create();
        foreach (Accumulator<TSource, TValue> state in states)
        {
            sum.Merge(state);
        }

        return sum;
    }
}
