using System.Runtime.CompilerServices;
using Sketch.Linq.Kept;
using Sketch.Linq.Keys;
using Sketch.Linq.Live;
using Sketch.Linq.Queries;
using Sketch.Linq.Storage;

namespace Sketch.Linq;

/// <summary>A measure of a rolling window, or of all time, that any number of threads may add to, read, store and merge at once.</summary>
/// <typeparam name="TSource">The type of the items.</typeparam>
/// <typeparam name="TValue">The type of the result.</typeparam>
/// <remarks>
/// It owns no timer and no thread: steps expire when it is used. It keeps a state for each step of the window, and for the current
/// step one for each processor. Selectors run on the threads that add, and must not use the object themselves.
/// </remarks>
public sealed class LiveMeasure<TSource, TValue>
{
    private readonly Measure<TSource, TValue> _measure;
    private readonly LiveClock _clock;
    private readonly Stripes<Accumulator<TSource, TValue>> _current;

    // Held to turn to another step and for all but adding, so no state is ever between a stripe and the steps. It comes before a stripe.
    private readonly Lock _gate = new();
    private readonly LiveSteps<TSource, TValue> _steps;

    internal LiveMeasure(Measure<TSource, TValue> measure, TimeWindows? windows, TimeProvider? timeProvider)
    {
        measure.Traits.RequireMerging("A live object merges a sketch per processor and step", "Use a Running query for it.");
        (_measure, _clock, _steps) = (measure, new(windows, timeProvider ?? TimeProvider.System), new(measure));
        windows?.Size.Admit(measure.Traits);
        _current = new(measure.Traits.MaxBytes, stripe => Restart(measure.Create(), stripe, _clock.Step));
    }

    private string Description => $"live, {_clock.Describe()}: {_measure.Describe()}";

    /// <summary>Adds an item to the current step.</summary>
    /// <param name="item">The item.</param>
    /// <remarks>If a selector throws, the measures that are zipped before it have taken the item.</remarks>
    /// <exception cref="InvalidOperationException">The item's group is one more than a <c>PerKey</c> allows in a step.</exception>
    public void Add(TSource item)
    {
        if (!_clock.IsSurelyCurrent)
        {
            Turn();
        }

        using Stripes<Accumulator<TSource, TValue>>.Stripe stripe = _current.Enter();
        stripe.State.Add(item);
    }

    /// <summary>Gives the window that ends with the current step, which is unfinished, and so partial.</summary>
    /// <returns>A snapshot of every item whose <see cref="Add"/> returned before this call. With no windows, it spans all time.</returns>
    public WindowResult<DateTimeOffset, TValue> Read()
    {
        Accumulator<TSource, TValue> total = _measure.Create();
        DateTimeOffset start, end;
        lock (_gate)
        {
            Turn();
            _steps.CopyThrough(_clock.Step, total);
            CopyCurrentTo(total);
            (start, end) = _clock.Window;
        }

        return new(start, end, total.Read()) { IsPartial = true };
    }

    /// <summary>Stores the steps of the window, for <see cref="Merge"/> to take in after a restart or on another replica.</summary>
    /// <returns>The bytes.</returns>
    /// <exception cref="NotSupportedException">A part of the measure can't be stored.</exception>
    public byte[] ToBytes()
    {
        string description = Description;
        Accumulator<TSource, TValue> current = _measure.Create();
        lock (_gate)
        {
            Turn();
            CopyCurrentTo(current);
            return StoredState.Write(description, writer => _steps.Write(writer, _clock.Step, current));
        }
    }

    /// <summary>Adds the steps that <see cref="ToBytes"/> stored, but for those that have expired since.</summary>
    /// <param name="bytes">What an object of the same measure and windows stored.</param>
    /// <remarks>
    /// Distinct counts and set sketches are the same however often the same bytes are merged. Counts, F2, profiles, net distinct
    /// counts and top keys count twice when merged twice.
    /// </remarks>
    /// <exception cref="InvalidDataException">
    /// The bytes are damaged, or of another measure or other windows. Nothing has changed.
    /// </exception>
    /// <exception cref="NotSupportedException">A part of the measure can't be stored.</exception>
    /// <exception cref="OverflowException">The weights would add up to more than a sketch can take. Nothing has changed.</exception>
    public void Merge(ReadOnlySpan<byte> bytes)
    {
        List<(long Step, Accumulator<TSource, TValue> State)> stored = _steps.Read(StoredState.Open(bytes, Description));
        lock (_gate)
        {
            Turn();
            Accumulator<TSource, TValue> current = _measure.Create();
            CopyCurrentTo(current);
            _steps.MergeAll(
                stored.Where(part => part.Step >= _clock.FirstStep).Select(part => (_clock.Trusted(part.Step), part.State)), current);
        }
    }

    private static Accumulator<TSource, TValue> Restart(Accumulator<TSource, TValue> state, int stripe, long step)
    {
        state.Reset(coins: SplitMix.Hash((ulong)stripe, (ulong)step));
        return state;
    }

    private void CopyCurrentTo(Accumulator<TSource, TValue> total) => _current.ForEach((_, state) => total.Merge(state));

    // An add that comes once the step is over waits here, so each stripe is emptied before it takes an item of the next step.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Turn()
    {
        if (!_clock.IsCurrent())
        {
            lock (_gate)
            {
                if (_clock.NextStep() is long step && step != _clock.Step)
                {
                    Turn(_clock.Step, step);
                }
            }
        }
    }

    private void Turn(long old, long step)
    {
        _current.ForEach((stripe, state) =>
        {
            _steps.Add(old, state);
            Restart(state, stripe, step);
        });
        _clock.MoveTo(step);
        _steps.Keep(_clock.FirstStep, foldAfter: step < old ? step : long.MaxValue);
    }
}
