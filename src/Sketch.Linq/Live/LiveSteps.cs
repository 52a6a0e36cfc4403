using Sketch.Linq.Accumulators;
using Sketch.Linq.Calendars;
using Sketch.Linq.Measures;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Live;

/// <summary>The closed steps of a live object, and the steps that were merged into it. The caller must hold the object's lock.</summary>
internal sealed class LiveSteps<TSource, TValue>(Measure<TSource, TValue> measure)
{
    // A step has one state, unless merging its states failed. They are then kept apart, and a read of them throws the same error.
    private SortedDictionary<long, Accumulator<TSource, TValue>[]> _steps = [];

    // The merge of the window's steps, so that reads within one step pay for it once.
    private Accumulator<TSource, TValue>? _total;

    /// <summary>Closes a step, and drops those that have expired. If the clock went back, later steps join the new one.</summary>
    public void Take(Turn turn)
    {
        _total = null;
        long last = turn.Step < turn.Closed ? turn.Step : long.MaxValue;
        List<Accumulator<TSource, TValue>> closing = [];
        foreach (long step in _steps.Keys.Where(step => step < turn.FirstStep || step > last).ToList())
        {
            closing.AddRange(step > last ? _steps[step] : []);
            _steps.Remove(step);
        }

        long into = Math.Min(turn.Closed, last);
        closing.AddRange(turn.States);
        if (into >= turn.FirstStep && closing.Count > 0)
        {
            _steps[into] = [.. StatesOf(into), .. closing];
            try
            {
                _steps[into] = [Sum(_steps[into])];
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // A count overflowed, or the user's merge threw. That must not fail the unrelated Add that happened to close the step.
            }

            ThinBefore(into);
        }
    }

    /// <returns>A state that the caller owns, which may be <paramref name="current"/>.</returns>
    public Accumulator<TSource, TValue> SumThrough(long lastStep, Accumulator<TSource, TValue>? current) => _steps.Count == 0
        ? current ?? measure.Create()
        : Sum([_total ??= Sum(_steps.Where(pair => pair.Key <= lastStep).SelectMany(pair => pair.Value)), current]);

    /// <summary>Merges in all of the parts, or none if they overflow together with our steps and <paramref name="current"/>.</summary>
    /// <exception cref="InvalidDataException">The parts overflow even among themselves.</exception>
    public void MergeAll(ILookup<long, Accumulator<TSource, TValue>> parts, Accumulator<TSource, TValue>? current)
    {
        SortedDictionary<long, Accumulator<TSource, TValue>[]> merged = new(_steps);
        try
        {
            foreach (IGrouping<long, Accumulator<TSource, TValue>> step in parts)
            {
                Accumulator<TSource, TValue>[] states = [.. StatesOf(step.Key), .. step];
                merged[step.Key] = states.Length == 1 ? states : [Sum(states)];
            }

            // A trial sum throws on overflow. An empty object skips it, so that it can restore whatever another object stored.
            if (_steps.Count > 0 || current is not null)
            {
                _ = Sum([.. merged.Values.SelectMany(states => states), current]);
            }
        }
        catch (OverflowException)
        {
            StateReader.RequireNoOverflow(StateReader.StepsOverflow, () => Sum(parts.SelectMany(step => step)));
            throw;
        }

        _steps = merged;
        _total = null;
    }

    public void Write(StateWriter writer, long currentStep, Accumulator<TSource, TValue>? current)
    {
        long[] steps = [.. _steps.Keys.Union([currentStep]).Order()];
        writer.Number(steps.Length);
        foreach (long step in steps)
        {
            Accumulator<TSource, TValue>[] states =
                step == currentStep && current is not null ? [.. StatesOf(step), current] : StatesOf(step);
            writer.Step(step);
            writer.Parts(states is [var only] ? only : Sum(states));
        }
    }

    /// <summary>Reads what <see cref="Write"/> stored. It changes nothing, and needs no lock.</summary>
    public List<(long Step, Accumulator<TSource, TValue> State)> Read(ref StateReader reader)
    {
        List<(long Step, Accumulator<TSource, TValue> State)> parts = [];
        for (long count = reader.Length("number of steps"), step = StepNumber.None; count > 0; count--)
        {
            parts.Add((step = reader.Step(after: step), measure.Create()));
            reader.Parts(parts[^1].State);
        }

        return parts;
    }

    // Lets the samples of older steps drop the hashes that a newly closed step makes useless. See IThinnable.
    private void ThinBefore(long newest)
    {
        List<IPart> parts = ((IHasParts)_steps[newest][^1]).Parts();
        for (int at = 0; at < parts.Count; at++)
        {
            (parts[at] as IThinnable)?.Thin(
                _steps.Where(pair => pair.Key < newest).SelectMany(pair => pair.Value).Reverse()
                    .Select((IHasParts state) => state.Parts()[at]));
        }
    }

    private Accumulator<TSource, TValue>[] StatesOf(long step) => _steps.GetValueOrDefault(step, []);

    private Accumulator<TSource, TValue> Sum(IEnumerable<Accumulator<TSource, TValue>?> states)
    {
        Accumulator<TSource, TValue> sum = measure.Create();
        foreach (Accumulator<TSource, TValue> state in states.OfType<Accumulator<TSource, TValue>>())
        {
            sum.Merge(state);
        }

        return sum;
    }

    /// <summary>A move of the clock from one step to another.</summary>
    /// <param name="Closed">The step that ended.</param>
    /// <param name="States">The states that the processors held for that step.</param>
    /// <param name="FirstStep">The first step of the new window.</param>
    /// <param name="Step">The new step.</param>
    public sealed record Turn(long Closed, List<Accumulator<TSource, TValue>> States, long FirstStep, long Step);
}
