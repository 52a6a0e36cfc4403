using System.Diagnostics.Metrics;
using Tag = System.Collections.Generic.KeyValuePair<string, object?>;

namespace Sketch.Linq.Live;

/// <summary>The series of a gauge, on one clock. It takes hashes, so one copy of the code serves every key type.</summary>
internal sealed class GaugeState(GaugeSettings settings)
{
    // Held to add a series, to turn to another step and to end. It comes before the lock of a series.
    private readonly object _gate = new();
    private readonly LiveClock _clock = new(settings.Windows, settings.Clock);
    private readonly SeriesTable _series = new(settings.CardinalityLimit);
    private readonly GoneSeries _gone = new(settings.MostSeries, settings.Clock);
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

        // Read first: a table that fills up after the look-up may have done so with these very tags.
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
            (all, gone) = ([.. _series.All], _gone.Scrape(_series));
        }

        // Past its own limit, OpenTelemetry puts what comes into its overflow series, where the last value wins. So the zeros come
        // first, and our overflow last.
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
            _gone.Clear();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RecordSlowly(ulong hash, ReadOnlySpan<Tag> given, bool foundNoRoom)
    {
        // A flood of new tags neither allocates nor queues for the gauge's lock.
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
                _series.Add(new(tags.ToArray(), settings.Plan, hash));
            }
        }
    }

    // Recording turns the steps as well as scraping does, so idle series go even if nothing listens.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Turn()
    {
        if (_clock.IsCurrent())
        {
            return;
        }

        lock (_gate)
        {
            (long old, long next) = (_clock.Step, _clock.NextStep());
            if (next != old)
            {
                MoveTo(old, next);
            }
        }
    }

    private void MoveTo(long old, long next)
    {
        _series.Keep(series => series.Turn(old, next, first: next + 1 - settings.Windows.Steps));
        _clock.MoveTo(next);
    }
}
