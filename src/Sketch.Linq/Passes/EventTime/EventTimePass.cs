namespace Sketch.Linq.Passes;

/// <summary>
/// Windows by the items' own timestamps. A step closes once the <see cref="Watermark"/> is the allowed lateness past its end, and an
/// item that comes for it after that is late.
/// </summary>
internal sealed class EventTimePass<TSource, TValue> : Pass<TSource, TValue>
{
    // Trusted items can keep this many steps open, in a query that takes any order or while a partition lags.
    private const int MostOpenSteps = 1_000_000;

    // An instant is stored as a number below every step, because release 1.1 reads that field as "the first whole window".
    private const long StoredInstantZero = (long.MinValue / 2) + 1;

    private readonly TimeWindows _windows;
    private readonly Func<TSource, DateTimeOffset> _timestampOf;
    private readonly Action<TSource>? _onLate;
    private readonly PartitionTable<TSource>? _partitions;
    private readonly CalendarSteps<TSource, TValue> _steps;
    private readonly FutureGuard _guard;
    private readonly IdleTimer _idle;
    private readonly Watermark _watermark;

    // A source without partitions is treated as this single partition.
    private readonly Partition _whole = new(0, Standing.Listed);

    // Most items fall in the same step as the one before. This is that step, and the trusted timestamps in it.
    private (Accumulator<TSource, TValue>? State, long Start, ulong Length) _fast;
    private long _lastStep;

    private Clock _clock = null!;
    private bool _isConsumerBusy;

    public EventTimePass(
        Measure<TSource, TValue> measure,
        TimeWindows windows,
        Func<TSource, DateTimeOffset> timestampOf,
        Action<TSource>? onLate,
        PartitionTable<TSource>? partitions)
    {
        _windows = windows;
        _timestampOf = timestampOf;
        _onLate = onLate;
        _partitions = partitions;
        _steps = new(measure, windows);
        _guard = new(windows.MaxAhead, measure.Traits.MaxBytes);
        _idle = new(windows.IdleTimeout);
        _watermark = partitions is null ? new([_whole], idleTimeout: null) : new(partitions.All, windows.IdleTimeout);
        _watermark.SetTarget(0);
        Schedule();
    }

    public override PartitionTable<TSource>? Partitions => _partitions;

    private bool CanGoIdle => _idle.IsArmed && (_watermark.HasTime || _steps.OpenSteps.Count > 0);

    public override void Begin(Clock clock) => _clock = clock;

    public override void Advance(Moment now, bool isIdle)
    {
        _idle.Advance(now.Elapsed, isIdle);
        if (_idle.Listened >= _watermark.NextIdle)
        {
            _watermark.LeaveOutSilent(_idle.Listened);
            CloseSteps(byTimer: false);
        }

        if (_idle.IsIdle && CanGoIdle)
        {
            _watermark.Drift(_idle.Silence, now.UtcTicks);
            CloseSteps(byTimer: true);
        }

        _steps.ReportIfDue(now.Elapsed);
        Schedule();
    }

    public override bool Add(TSource item)
    {
        Partition partition = _partitions?.PartitionOf(item) ?? _whole;
        if (_partitions?.TryTake(item, partition) == false)
        {
            return NoteRepeat(partition);
        }

        long ticks = _timestampOf(item).UtcTicks;
        if ((ulong)(ticks - _fast.Start) >= _fast.Length || ticks >= partition.FastUntil)
        {
            return AddSlowly(item, ticks, partition);
        }

        _fast.State!.Add(item);
        partition.Hear(ticks, _idle.Listened);
        _idle.NoteHeard();
        return false;
    }

    public override bool TryTake(out Emission<TValue> result)
    {
        bool takes = _steps.TryClose(out result)
            || (_steps.TakeReportRequest() && _steps.TryReport(StepOf(_watermark.TimeSoFar), out result));

        // We don't read the source while the consumer has a result, so that time is not the source's silence.
        if (_isConsumerBusy && !takes)
        {
            NoteHeldBack();
        }

        _isConsumerBusy = takes;
        return takes;
    }

    public override void Untake() => _steps.Untake();

    public override void NoteHeldBack()
    {
        if (_windows.IdleTimeout is not null)
        {
            _idle.LeaveOutUntil(_clock.Elapsed);
            Schedule();
        }
    }

    public override void Complete() => _steps.Complete(StepOf(_watermark.Time), StepOf(_watermark.Furthest));

    public override void Write(StateWriter writer)
    {
        _partitions?.Write(writer);
        _watermark.Write(writer);
        _steps.WritePosition(writer);
        writer.Step(StoredInstantZero + _whole.AllAheadSince);
        _steps.WriteItems(writer);
    }

    public override void Load(ref StateReader reader)
    {
        _partitions?.Load(reader);
        _whole.Latest = _watermark.Load(ref reader);
        _steps.LoadPosition(ref reader);
        long instant = reader.Bytes.Signed();
        reader.Require(
            instant is StepNumber.None or (>= StoredInstantZero and <= StoredInstantZero + Calendar.LastTick), "its timer is out of range");
        _whole.AllAheadSince = instant == StepNumber.None ? null : instant - StoredInstantZero;
        _steps.LoadItems(ref reader);
        reader.Require(_steps.Limit <= StepOf(_watermark.Time), "it has closed steps that time has not reached");

        long furthest = StepOf(_watermark.Furthest);
        _guard.Resume(_steps.OpenSteps.Where(step => step > furthest));
        CloseSteps(byTimer: false);
    }

    private long StepOf(long? time) => time is long ticks ? _windows.Grid.StepOf(ticks) : StepNumber.None;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool AddSlowly(TSource item, long ticks, Partition partition)
    {
        long step = StepOf(ticks);
        bool isTrusted = NoteTimestamp(ticks, partition);
        if (step < _steps.Limit)
        {
            _steps.CountLate();
            HandOver(item);
        }
        else if (_steps.IsOpen(step) || (isTrusted ? RequireRoom() : _guard.TryOpenAhead(step, StepOf(_watermark.Furthest))))
        {
            Accumulator<TSource, TValue> state = _steps.Open(step);
            state.Add(item);

            // Finding a step's edges costs more than finding the step, so the fast path waits for a second item in a row.
            if (isTrusted && step == _lastStep)
            {
                (long start, long end) = (_windows.Grid.StartOf(step), Math.Min(_windows.Grid.StartOf(step + 1), _guard.TrustedUntil));
                _fast = (state, start, (ulong)Math.Max(0, end - start));
            }

            _lastStep = step;
        }
        else
        {
            _steps.CountEarly();
            HandOver(item);
        }

        Schedule();
        return _steps.HasStepsToClose;
    }

    /// <summary>Lets an item's timestamp move event time on, if it is near enough to the clock to be trusted.</summary>
    private bool NoteTimestamp(long ticks, Partition partition)
    {
        _idle.Begin();
        if (_guard.Trusts(ticks, partition, _clock))
        {
            _idle.NoteHeard();
            Hear(partition, ticks);
            return true;
        }

        // The partition's next item must come here too, so that the guard sees whether the run of untrusted ones goes on.
        partition.FastUntil = Partition.NoTime;
        if (_guard.ClockInsteadOf(partition) is long now)
        {
            if (_partitions is null)
            {
                _watermark.DriftTo(now);
                CloseSteps(byTimer: false);
            }
            else
            {
                Hear(partition, now);
            }
        }

        return false;
    }

    // An item that was counted before still shows that its partition is alive.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool NoteRepeat(Partition partition)
    {
        _idle.Begin();
        _idle.NoteHeard();
        if (_partitions!.HasSkipHandler)
        {
            NoteHeldBack();
        }

        if (partition.Standing != Standing.Aside)
        {
            Hear(partition, partition.Latest);
        }

        Schedule();
        return _steps.HasStepsToClose;
    }

    private void Hear(Partition partition, long time)
    {
        if (_watermark.Hear(partition, time, _idle.Listened))
        {
            CloseSteps(byTimer: false);
        }
    }

    /// <summary>Closes the steps that event time has passed, and tells the watermark when the next one closes.</summary>
    private void CloseSteps(bool byTimer)
    {
        _fast = default;
        long target = _windows.TakesAnyOrder ? Clock.Never.Ticks : 0;
        if (_watermark.Time is long time && !_windows.TakesAnyOrder)
        {
            // Shortly after the calendar's start, the time less the lateness is before it, where any negative time will do.
            _steps.CloseBefore(StepOf(Math.Max(time - _windows.AllowedLateness.Ticks, -1)), byTimer);
            target = Saturating.Add(_windows.Grid.StartOf(_steps.Limit + 1), _windows.AllowedLateness.Ticks);
        }

        _watermark.SetTarget(target);
    }

    private void HandOver(TSource item)
    {
        if (_onLate is not null)
        {
            _onLate(item);
            NoteHeldBack();
        }
    }

    private void Schedule()
    {
        Due = _steps.NextReport;
        if (CanGoIdle)
        {
            // Once the source is idle, we wake when the next step would close. An item before that only makes us wake too early.
            TimeSpan silence = _idle.IsIdle ? _watermark.SilenceAtTarget(_idle.Silence) : _windows.IdleTimeout.GetValueOrDefault();
            Due = Clock.Earlier(Due, Clock.Earlier(_idle.WhenSilentFor(silence), _idle.WhenListened(_watermark.NextIdle)));
        }
    }

    private bool RequireRoom() => _steps.OpenSteps.Count < MostOpenSteps
        ? true
        : throw new InvalidOperationException($"The items fall in more than 1,000,000 steps, and {WhyStepsStayOpen()}");

    private string WhyStepsStayOpen() => _windows.TakesAnyOrder || _partitions is null || _watermark.Slowest is not Partition slowest
        ? "in any order each stays in memory until the source ends. " +
            "Check the timestamps, use a longer step, or set a finite AllowedLateness."
        : FormattableString.Invariant($"they wait for the partition {slowest.Id}, which ") +
            (slowest.Latest == Partition.NoTime ? "has sent nothing. " : $"is at {_windows.Grid.Show(slowest.Latest):O}. ") +
            "Set IdleTimeout to go on without a silent partition, leave it out of the list, or use a longer step.";
}
