namespace Sketch.Linq.Live;

/// <summary>The closed steps of a live object, and the steps that were merged into it. The caller must hold the object's lock.</summary>
internal sealed class LiveSteps<TSource, TValue>(Measure<TSource, TValue> measure, int length)
{
    // What was merged into the current step, and into later ones by a replica whose clock is ahead.
    private SortedDictionary<long, Accumulator<TSource, TValue>[]> _open = [];

    // The merge of the window's steps, so that reads within one step pay for it once.
    private Accumulator<TSource, TValue>? _total;

    private ClosedSteps<TSource, TValue> Closed { get => field ??= new(length, Combine); set; }

    private bool IsEmpty => Closed.All.IsEmpty && _open.Count == 0;

    /// <summary>Closes a step, and drops those that have expired. If the clock went back, later steps join the new one.</summary>
    public void Take(Turn turn)
    {
        _total = null;
        long into = Math.Min(turn.Closed, turn.Step);
        if (turn.Step < turn.Closed)
        {
            _open = AllSteps();
            Closed = new(length, Combine);
            long[] later = [.. _open.Keys.Where(step => step > into)];
            turn.States.InsertRange(0, later.SelectMany(step => _open[step]));
            Array.ForEach(later, step => _open.Remove(step));
        }

        if (turn.States.Count > 0 && into > turn.Step - length)
        {
            _open[into] = Combine([.. _open.GetValueOrDefault(into, []), .. turn.States]);
        }

        CloseBefore(turn.Step, _open, Closed);
        Closed.Thin();
    }

    /// <returns>A state that the caller owns, which may be <paramref name="current"/>.</returns>
    public Accumulator<TSource, TValue> SumThrough(long currentStep, Accumulator<TSource, TValue>? current) => IsEmpty
        ? current ?? measure.Create()
        : Sum([_total ??= Sum([.. Closed.Cover(), .. _open.GetValueOrDefault(currentStep, [])]), current]);

    /// <summary>Merges in all of the parts, or none if they overflow together with our steps and <paramref name="current"/>.</summary>
    /// <exception cref="InvalidDataException">The parts overflow even among themselves.</exception>
    public void MergeAll(ILookup<long, Accumulator<TSource, TValue>> parts, long currentStep, Accumulator<TSource, TValue>? current)
    {
        SortedDictionary<long, Accumulator<TSource, TValue>[]> open = AllSteps();
        ClosedSteps<TSource, TValue> closed = new(length, Combine);
        try
        {
            foreach (IGrouping<long, Accumulator<TSource, TValue>> step in parts)
            {
                Accumulator<TSource, TValue>[] states = [.. open.GetValueOrDefault(step.Key, []), .. step];
                open[step.Key] = states.Length == 1 ? states : [Sum(states)];
            }

            CloseBefore(currentStep, open, closed);

            // A trial sum throws on overflow. An empty object skips it, so that it can restore whatever another object stored.
            if (!IsEmpty || current is not null)
            {
                _ = Sum([.. closed.Cover(), .. open.Values.SelectMany(states => states), current]);
            }
        }
        catch (OverflowException)
        {
            StateReader.RequireNoOverflow(StateReader.StepsOverflow, () => Sum(parts.SelectMany(step => step)));
            throw;
        }

        _open = open;
        Closed = closed;
        _total = null;

        // Thinning changes states that the old steps share, so it waits until nothing can be refused.
        Closed.Thin();
    }

    public void Write(StateWriter writer, long currentStep, Accumulator<TSource, TValue>? current)
    {
        SortedDictionary<long, Accumulator<TSource, TValue>[]> steps = AllSteps();
        steps[currentStep] = [.. steps.GetValueOrDefault(currentStep, []), .. current is null ? [] : new[] { current }];
        writer.Number(steps.Count);
        foreach ((long step, Accumulator<TSource, TValue>[] states) in steps)
        {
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

    private void CloseBefore(long current, SortedDictionary<long, Accumulator<TSource, TValue>[]> open, ClosedSteps<TSource, TValue> closed)
    {
        foreach ((long step, Accumulator<TSource, TValue>[] states) in open.TakeWhile(pair => pair.Key < current).ToList())
        {
            closed.Add(step, states);
            open.Remove(step);
        }

        closed.DropBefore(current + 1 - length);
    }

    private SortedDictionary<long, Accumulator<TSource, TValue>[]> AllSteps()
    {
        SortedDictionary<long, Accumulator<TSource, TValue>[]> steps = new(_open);
        foreach ((long step, Accumulator<TSource, TValue>[] states) in Closed.All)
        {
            steps.Add(step, states);
        }

        return steps;
    }

    // The sum is a new state, so it has none of the spare room of one that was taking items.
    private Accumulator<TSource, TValue>[] Combine(Accumulator<TSource, TValue>[] states)
    {
        try
        {
            return [Sum(states)];
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A count overflowed, or the user's merge threw. That must not fail the unrelated Add that happened to close the step, so the
            // states stay apart, and a read of them throws the same error.
            return states;
        }
    }

    private Accumulator<TSource, TValue> Sum(IEnumerable<Accumulator<TSource, TValue>?> states)
    {
        Accumulator<TSource, TValue> sum = measure.Create();
        foreach (Accumulator<TSource, TValue> state in states.OfType<Accumulator<TSource, TValue>>())
        {
            sum.Merge(state);
        }

        return sum;
    }

    /// <summary>A move of the clock to a new step, with the states that the processors held for the one that closed.</summary>
    public sealed record Turn(long Closed, List<Accumulator<TSource, TValue>> States, long Step);
}
