namespace Sketch.Linq;

/// <summary>A measure of a rolling window, or of all time, that any number of threads may add to, read, store and merge at once.</summary>
/// <typeparam name="TSource">The type of the items.</typeparam>
/// <typeparam name="TValue">The type of the result.</typeparam>
/// <remarks>
/// It owns no timer and no thread: steps expire when it is used. It keeps a state for each step that has items, and for the current
/// step one for each processor. Selectors run on the threads that add, and must not use the object themselves.
/// </remarks>
public sealed class LiveMeasure<TSource, TValue>
{
    private readonly Measure<TSource, TValue> _measure;
    private readonly LiveClock _clock;
    private readonly Stripes<Slot> _current;

    // Guards the closed steps. Merging those can take long, so Add never waits for this lock. Take it before _gate.
    private readonly Lock _reading = new();
    private readonly LiveSteps<TSource, TValue> _steps;

    // Held while the step changes and while it is copied, so that a read misses no state. Take it before a stripe's lock.
    private readonly Lock _gate = new();
    // Changes of step that _steps has not applied yet, because another thread held _reading.
    private readonly ConcurrentQueue<LiveSteps<TSource, TValue>.Turn> _turns = new();

    internal LiveMeasure(Measure<TSource, TValue> measure, TimeWindows? windows, TimeProvider? timeProvider)
    {
        measure.Traits.RequireMerging("A live object merges a sketch per processor and step", "Use a Running query for it.");
        _measure = measure;
        _clock = new(windows, timeProvider ?? TimeProvider.System);
        _steps = new(measure, _clock.Size?.Steps ?? 1);
        if (_clock.Size is WindowSize size)
        {
            // Beside the closed steps there are the current one, a read's copy of it, the cached total and a read's copy of that.
            WindowCheck.RequireFit(measure.Traits, size, steps => measure.CostOf(new(steps, IsLive: true), openSteps: 4));
        }

        _current = new(measure.Traits.MaxBytes, stripe => new(stripe));
        Shared = new(Read, timeProvider ?? TimeProvider.System);
    }

    internal SharedReading<WindowResult<DateTimeOffset, TValue>> Shared { get; }

    private StateHeader Header => new($"live, {_clock.StoredName()}", _clock.Grid, _measure.Outline());

    /// <summary>Adds an item to the current step.</summary>
    /// <param name="item">The item.</param>
    /// <remarks>If it throws, the measures that are zipped before the one at fault have taken the item. Nothing else changes.</remarks>
    /// <exception cref="InvalidOperationException">The item's group would exceed the limit of a <c>PerKey</c> in this step.</exception>
    public void Add(TSource item)
    {
        if (!_clock.IsSurelyCurrent)
        {
            TurnForAdd();
        }

        using Stripes<Slot>.Stripe stripe = _current.Enter();
        (stripe.State.Open ?? Start(stripe.State)).Add(item);
    }

    /// <summary>Gives the window that ends with the current step, which is unfinished, and so partial.</summary>
    /// <returns>A snapshot of every item whose <see cref="Add"/> returned before this call. With no windows, it spans all time.</returns>
    /// <exception cref="OverflowException">The window's weights are more than a sketch can take, until their step expires.</exception>
    public WindowResult<DateTimeOffset, TValue> Read()
    {
        (long step, Accumulator<TSource, TValue> total) = WithSteps((step, current) => (step, _steps.SumThrough(step, current)));
        (DateTimeOffset start, DateTimeOffset end) = _clock.WindowOf(step);
        return new(start, end, total.Read()) { IsPartial = true };
    }

    /// <summary>Stores the steps of the window, for <see cref="Merge"/> to take in after a restart or on another replica.</summary>
    /// <returns>The bytes.</returns>
    /// <exception cref="NotSupportedException">A part of the measure can't be stored.</exception>
    /// <exception cref="OverflowException">One step's weights add up to more than a sketch can take, until it expires.</exception>
    public byte[] ToBytes()
    {
        StateHeader header = Header;
        return WithSteps((step, current) => header.Write(writer => _steps.Write(writer, step, current)));
    }

    /// <summary>Adds the steps that <see cref="ToBytes"/> stored, except those that have expired since.</summary>
    /// <param name="bytes">What an object of the same measure and windows stored.</param>
    /// <remarks>
    /// Distinct counts and set sketches are the same however often the same bytes are merged. Counts, sums, quantiles, F2,
    /// profiles, net distinct counts and top keys count twice when merged twice.
    /// </remarks>
    /// <exception cref="InvalidDataException">
    /// The bytes are damaged, or of another measure or other windows, or their steps overflow among themselves. Nothing has changed.
    /// </exception>
    /// <exception cref="NotSupportedException">A part of the measure can't be stored.</exception>
    /// <exception cref="OverflowException">
    /// Together with this object's own weights, the stored ones are more than a sketch can take. Nothing has changed.
    /// </exception>
    public void Merge(ReadOnlySpan<byte> bytes)
    {
        List<(long Step, Accumulator<TSource, TValue> State)> stored = [];
        Header.Load(bytes, (ref reader) => stored = _steps.Read(ref reader));
        WithSteps((step, current) =>
        {
            _steps.MergeAll(
                stored.Where(part => part.Step >= _clock.FirstStepOf(step))
                    .ToLookup(part => _clock.Trusted(part.Step, step), part => part.State),
                step,
                current);
            return step;
        });
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Accumulator<TSource, TValue> Start(Slot slot) =>
        slot.Open = _measure.CreateSeeded(SplitMix.Hash((ulong)slot.Stripe, (ulong)_clock.Step));

    /// <summary>Runs work under the closed steps' lock, given the current step and a copy of its state (null if empty).</summary>
    private TResult WithSteps<TResult>(Func<long, Accumulator<TSource, TValue>?, TResult> work)
    {
        lock (_reading)
        {
            try
            {
                Accumulator<TSource, TValue>? current = null;
                long step;
                int turns;
                lock (_gate)
                {
                    Turn();
                    step = _clock.Step;
                    turns = _turns.Count;
                    _current.ForEach((_, slot) =>
                    {
                        if (slot.Open is not null)
                        {
                            (current ??= _measure.Create()).Merge(slot.Open);
                        }
                    });
                }

                TakeTurns(turns);
                return work(step, current);
            }
            finally
            {
                // Apply the changes of step that were queued during the work. Otherwise a later Add would have to.
                TakeTurns(_turns.Count);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void TurnForAdd()
    {
        if (Turn() && _reading.TryEnter(0))
        {
            try
            {
                TakeTurns(_turns.Count);
            }
            finally
            {
                _reading.Exit();
            }
        }
    }

    private void TakeTurns(int count)
    {
        for (; count > 0 && _turns.TryDequeue(out LiveSteps<TSource, TValue>.Turn? turn); count--)
        {
            _steps.Take(turn);
        }
    }

    // Changes the step if the clock has left it, and says whether it did. States are only queued, not merged, so nothing can overflow. An
    // Add that comes after the end of the step waits here until every stripe is empty.
    private bool Turn()
    {
        if (_clock.IsCurrent())
        {
            return false;
        }

        lock (_gate)
        {
            long step = _clock.NextStep();
            if (step == _clock.Step)
            {
                return false;
            }

            List<Accumulator<TSource, TValue>> states = [];
            try
            {
                _current.ForEach((_, slot) =>
                {
                    states.AddRange(slot.Open is null ? [] : [slot.Open]);
                    slot.Open = null;
                });
            }
            finally
            {
                // If a selector uses this object, ForEach throws at that thread's own stripe, whose items then count in the new step.
                _turns.Enqueue(new(_clock.Step, states, step));
                _clock.MoveTo(step);
            }

            return true;
        }
    }

    /// <summary>A processor's share of the current step. It has no state until its first item.</summary>
    private sealed class Slot(int stripe)
    {
        public int Stripe => stripe;

        public Accumulator<TSource, TValue>? Open { get; set; }
    }
}
