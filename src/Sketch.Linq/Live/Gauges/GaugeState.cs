using System.Diagnostics.Metrics;

namespace Sketch.Linq.Live;

/// <summary>The series of a gauge, on one clock. It takes hashes, so one copy of the code serves every key type.</summary>
internal sealed class GaugeState(GaugeSettings settings)
{
    // Held to add a series, to change the step and to end the gauge. Take it before the lock of a series.
    private readonly object _gate = new();
    private readonly LiveClock _clock = new(settings.Windows, settings.Clock);
    private readonly SeriesTable _series = new(settings.CardinalityLimit);
    private GoneSeries _gone = new(settings.MostSeries, settings.Clock);
    private volatile bool _hasEnded;

    public void Record(ulong hash, ReadOnlySpan<Tag> tags)
    {
        if (_hasEnded)
        {
            return;
        }

        if (!_clock.IsSurelyCurrent)
        {
            Turn();
        }

        // Read IsFull before the look-up. Otherwise another thread could fill the table in between, with a series for these very tags.
        bool wasFull = _series.IsFull;
        Series? series = _series.Find(tags);
        if (series?.TryAdd(hash) != true)
        {
            RecordSlowly(hash, tags, foundNoRoom: wasFull && series is null);
        }
    }

    public IEnumerable<Measurement<long>> Observe()
    {
        Series[] all;
        Tag[][] gone;
        lock (_gate)
        {
            Turn();
            all = [.. _series.All];
            gone = _gone.Scrape(_series);
        }

        // OpenTelemetry puts the measurements beyond its own limit into its overflow series, where the last value wins. So the zeros come
        // first, and our own overflow series comes last.
        return
        [
            .. gone.Select(tags => new Measurement<long>(0, tags)),
            .. all.OrderBy(series => series.IsOverflow).Select(series => new Measurement<long>(series.Read(), series.Tags)),
        ];
    }

    public void End()
    {
        lock (_gate)
        {
            _hasEnded = true;
            _series.Keep(_ => false);
            _gone = new(settings.MostSeries, settings.Clock);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RecordSlowly(ulong hash, ReadOnlySpan<Tag> given, bool foundNoRoom)
    {
        // When the table is full, new tags go straight to the overflow series, so that a flood of them neither allocates nor locks _gate.
        ReadOnlySpan<Tag> tags = TagSet.WithoutRepeats(given);
        if (foundNoRoom && !tags.IsEmpty && tags.Length == given.Length && _series.Find(TagSet.Overflow)?.TryAdd(hash) == true)
        {
            return;
        }

        lock (_gate)
        {
            if (_series.IsFull && !tags.IsEmpty && _series.Find(tags) is null)
            {
                tags = TagSet.Overflow;
            }

            if (!_hasEnded && _series.Find(tags)?.TryAdd(hash) != true)
            {
                DistinctCounter firstKey = settings.Plan.Create();
                firstKey.Add(hash);
                _series.Add(new(tags.ToArray(), settings, firstKey));
            }
        }
    }

    // Changes the step if the clock has left it. Record calls this as well as Observe, so idle series expire even if nothing listens.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Turn()
    {
        if (_clock.IsCurrent())
        {
            return;
        }

        lock (_gate)
        {
            long next = _clock.NextStep();
            if (next != _clock.Step)
            {
                MoveTo(next);
            }
        }
    }

    // Inside Turn, this closure would be allocated by every call, even when the step stays the same.
    private void MoveTo(long next)
    {
        _series.Keep(series => series.Turn(_clock.Step, next, first: next + 1 - settings.Windows.Steps));
        _clock.MoveTo(next);
    }
}
