namespace Sketch.Linq.Passes;

/// <summary>
/// Closes a step at every multiple of a period since the query began, even if the wall clock is changed meanwhile. The steps that have
/// ended are closed before an item is added, so an item's window depends on when it arrived, and not on how late a timer fires.
/// </summary>
internal sealed class StopwatchPass<TSource, TValue>(Steps<TSource, TValue> steps, WindowSize size) : Pass<TSource, TValue>
{
    private Accumulator<TSource, TValue>? _open;
    private bool _isComplete;

    // The steps before this one have ended.
    private long _limit;

    // After a long pause between two runs, the empty steps from this one on are skipped.
    private long? _skipsFrom;

    // When the first run began. The next two are ticks since then.
    private DateTimeOffset _origin;
    private long _now;
    private long _resumedAt;

    private LoadedSteps? _loaded;

    // A resumed query keeps the first run's origin, so the steps that passed between the runs come out empty.
    public override void Begin(Clock clock)
    {
        if (_loaded is not LoadedSteps loaded)
        {
            _origin = clock.UtcNow;
            Due = new(size.Step);
            return;
        }

        _now = _resumedAt = Math.Max(clock.UtcNow.UtcTicks - _origin.UtcTicks, _now);
        CloseBefore(_now / size.Step);
        _open = loaded.LastOpen == _limit ? steps.Open(_limit) : null;
        long lastEmpty = steps.Next + size.Steps + TimeWindows.MostEmptyWindows;
        _skipsFrom = lastEmpty < _limit ? lastEmpty : null;
    }

    public override void Advance(Moment now, bool isIdle)
    {
        // The time can seem to go back, when an item arrives just before a timer fires and the timer is handled first.
        _now = Math.Max(_now, Math.Min(_resumedAt + now.Elapsed.Ticks, Calendar.LastTick - _origin.UtcTicks));
        if (now.Elapsed >= Due)
        {
            CloseBefore(_now / size.Step);
        }
    }

    public override bool Add(TSource item)
    {
        // The two steps differ only when a query stops with results still waiting. The item then joins the first step that can take it,
        // because a checkpoint has no room for a later one.
        (_open ??= steps.Open(Math.Min(_limit, steps.FirstOpen))).Add(item);
        return false;
    }

    public override bool TryTake(out Emission<TValue> result)
    {
        if (steps.Next >= _skipsFrom)
        {
            steps.Next = _limit;
            _skipsFrom = null;
        }

        long step = steps.Next;
        result = default;
        if (!steps.TryClose(_limit, out result.Value))
        {
            return false;
        }

        (result.Start, result.End) = (StartOf(Math.Max(0, step + 1 - size.Steps)), StartOf(step + 1));
        result.IsPartial = _isComplete || steps.HasUnseen(step);
        return true;
    }

    public override void Untake() => steps.Reopen();

    // The unfinished step gets a result, unless the source ended at the very instant that the step before it did.
    public override void Complete()
    {
        _isComplete = true;
        CloseBefore(_open is not null || _limit == 0 || _now > _limit * size.Step ? _limit + 1 : _limit);
    }

    public override void Write(StateWriter writer)
    {
        writer.Number(_origin.UtcTicks);
        writer.Number(steps.Next);
        writer.Number(_now);
        steps.Write(writer);
    }

    public override void Load(ref StateReader reader)
    {
        _origin = new(reader.Number("origin", 0, Calendar.LastTick), TimeSpan.Zero);
        long oldest = Calendar.LastTick - _origin.UtcTicks;
        long next = steps.Next = reader.Number("number of steps", 0, oldest / size.Step);
        long age = reader.Number("age", 0, oldest);
        _loaded = steps.Load(ref reader, reached: Math.Max(next, age / size.Step));
        (long open, long closed, _) = _loaded.Value;
        reader.Require(open <= steps.FirstOpen && closed < oldest / size.Step, "it has items in a step that has not begun");

        // Release 1.1 could store an age from just before its last step closed.
        _now = Math.Max(age, Math.Max(next, closed + 1) * size.Step);
    }

    private void CloseBefore(long limit)
    {
        steps.EmitThrough(limit - 1);
        _limit = limit;
        _open = null;
        Due = new(Saturating.Add((limit * size.Step) - _resumedAt, size.Step));
    }

    private long StartOf(long step) => Calendar.StartOf(step, size.Step, _origin).UtcTicks;
}
