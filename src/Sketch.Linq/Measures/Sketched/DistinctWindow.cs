using Sketch.Linq.Accumulators;
using Sketch.Linq.Calendars;
using Sketch.Linq.Sketches.Distinct;
using Sketch.Linq.Sliding;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Measures;

/// <summary>
/// A sliding window of distinct keys that is just its hashes while they are few. That is far less time and memory than a sketch
/// per step, which matters when each of many groups has a window. Past that, it is a queue of panes.
/// </summary>
internal sealed class DistinctWindow<TSource, TKey, TValue>(DistinctMeasure<TSource, TKey, TValue> measure)
    : SlidingWindow<TSource, TValue>, IPart
{
    private RecentHashes _recent = new();
    private PaneQueue<TSource, TValue>? _panes;

    public override void Push(long step, Accumulator<TSource, TValue> pane)
    {
        var keys = DistinctMeasure<TSource, TKey, TValue>.State.From(pane);
        DistinctCounter? sketch = _panes is null && keys.IsSketched ? keys.Flushed() : null;
        int count = sketch?.Keys ?? keys.Waiting;
        if (_panes is not null || count > Math.Min(RecentHashes.MostPerStep, measure.MostRecent - _recent.Count))
        {
            (_panes ?? BecomePanes()).Push(step, pane);
            return;
        }

        Span<ulong> hashes = _recent.Append(step, count);
        if (sketch is null)
        {
            keys.CopyWaitingHashes(hashes);
        }
        else
        {
            int slot = 0;
            sketch.Table.CopyEntries(ref slot, hashes, weights: []);
        }

        _recent.RemoveRepeats();
    }

    public override void DropBefore(long step)
    {
        _panes?.DropBefore(step);
        _recent.DropBefore(step);
    }

    public override TValue Read() => _panes is null ? measure.ReadDifferent(_recent.Hashes) : _panes.Read();

    public override void CopyTo(Accumulator<TSource, TValue> total, long firstStep)
    {
        _panes?.CopyTo(total, firstStep);
        DistinctMeasure<TSource, TKey, TValue>.State.From(total).Sketch.AddDifferent(_recent.From(firstStep));
    }

    public void WritePart(ByteWriter writer)
    {
        writer.Number(_panes is null ? _recent.Steps.Length + 1 : 0);
        _panes?.WritePart(writer);
        int at = 0;
        foreach ((long step, int count) in _recent.Steps)
        {
            // Their order in a step can be a table's, which differs between processes.
            Span<ulong> hashes = _recent.Hashes.Slice(at, count);
            hashes.Sort();
            writer.Signed(step);
            writer.Number(count);
            HashList.Write(writer, hashes);
            at += count;
        }
    }

    public void LoadPart(ref ByteReader reader)
    {
        long form = reader.Number("number of steps plus one", 0, WindowSize.MaxPanes + 1);
        if (form == 0)
        {
            BecomePanes().LoadPart(ref reader);
        }

        for (long step = long.MinValue; form > 1; form--)
        {
            step = reader.StepAfter(step);
            ulong[] hashes = HashList.Read(ref reader, reader.Number("number of hashes", 0, RecentHashes.MostPerStep));
            hashes.CopyTo(_recent.Append(step, hashes.Length));
        }
    }

    private PaneQueue<TSource, TValue> BecomePanes()
    {
        _panes = new(measure);
        var pane = DistinctMeasure<TSource, TKey, TValue>.State.From(measure.Create());
        int at = 0;
        foreach ((long step, int count) in _recent.Steps)
        {
            pane.Sketch.AddDifferent(_recent.Hashes.Slice(at, count));
            _panes.Push(step, pane);
            pane.Reset(coins: 0);
            at += count;
        }

        _recent = new();
        return _panes;
    }
}
