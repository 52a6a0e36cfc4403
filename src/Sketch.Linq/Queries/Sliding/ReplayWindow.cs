using System.Runtime.InteropServices;
using Sketch.Linq.Sketches;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Queries;

/// <summary>
/// A sliding window that is just its hashes while they are few, and sketches them afresh for each read. That is far less time and
/// memory than a sketch per step, which matters when each of many groups has a window. Past that, it is a queue of panes.
/// </summary>
internal sealed class ReplayWindow<TSource, TKey, TSketch, TValue>(KeyMeasure<TSource, TKey, TSketch, TValue> measure)
    : SlidingWindow<TSource, TValue>
    where TSketch : HashSink, ISummary<TSketch>
{
    // With more hashes than this for each key, sketches of the steps are the smaller.
    private const int MostRepeats = 8;

    private readonly List<ulong> _hashes = [];
    private readonly Queue<(long Step, int Count)> _steps = new();
    private PaneQueue<TSource, TValue>? _panes;

    public override void Push(long step, Accumulator<TSource, TValue> pane)
    {
        var keys = KeyMeasure<TSource, TKey, TSketch, TValue>.State.From(pane);
        if (_panes is null && !keys.IsSketched && _hashes.Count + keys.Waiting <= measure.MostReplayed)
        {
            keys.CopyWaitingHashes(Append(step, keys.Waiting));
        }
        else
        {
            (_panes ?? BecomePanes()).Push(step, pane);
        }
    }

    public override void DropBefore(long step)
    {
        _panes?.DropBefore(step);
        int dropped = 0;
        while (_steps.TryPeek(out (long Step, int Count) oldest) && oldest.Step < step)
        {
            dropped += _steps.Dequeue().Count;
        }

        _hashes.RemoveRange(0, dropped);
    }

    public override TValue Read()
    {
        if (_panes is not null)
        {
            return _panes.Read();
        }

        TSketch scratch = measure.Borrow();
        Replay(0, _hashes.Count, scratch);
        TValue value = measure.Read(scratch);
        bool isWasteful = _hashes.Count / MostRepeats > Math.Max(scratch.Keys, KeyBuffer.Few);
        measure.GiveBack(scratch);
        if (isWasteful)
        {
            BecomePanes();
        }

        return value;
    }

    public override void CopyTo(Accumulator<TSource, TValue> total, long firstStep)
    {
        _panes?.CopyTo(total, firstStep);
        int skipped = _steps.Where(entry => entry.Step < firstStep).Sum(entry => entry.Count);
        Replay(skipped, _hashes.Count - skipped, KeyMeasure<TSource, TKey, TSketch, TValue>.State.From(total).Sketch);
    }

    public override void Write(ByteWriter writer)
    {
        writer.Number(_panes is null ? _steps.Count + 1 : 0);
        _panes?.Write(writer);
        int at = 0;
        foreach ((long step, int count) in _steps)
        {
            writer.Signed(step);
            writer.Number(count);
            HashList.Write(writer, CollectionsMarshal.AsSpan(_hashes).Slice(at, count));
            at += count;
        }
    }

    public override void Load(ref ByteReader reader)
    {
        long form = reader.Number("number of steps plus one", 0, WindowSize.MaxPanes + 1);
        if (form == 0)
        {
            BecomePanes().Load(ref reader);
        }

        for (; form > 1; form--)
        {
            foreach (ref ulong hash in Append(reader.Signed(), (int)reader.Number("number of hashes", 0, reader.Remaining / sizeof(ulong))))
            {
                hash = reader.UInt64();
            }
        }
    }

    private Span<ulong> Append(long step, int count)
    {
        _steps.Enqueue((step, count));
        int total = _hashes.Count + count;
        if (total > _hashes.Capacity || total < _hashes.Capacity / 4)
        {
            _hashes.Capacity = total + (total / 4) + 4;
        }

        CollectionsMarshal.SetCount(_hashes, total);
        return CollectionsMarshal.AsSpan(_hashes)[^count..];
    }

    private void Replay(int start, int count, TSketch sketch)
    {
        for (int end = start + count; start < end; start += HashSink.BlockLength)
        {
            sketch.AddBlock(CollectionsMarshal.AsSpan(_hashes)[start..Math.Min(end, start + HashSink.BlockLength)]);
        }
    }

    private PaneQueue<TSource, TValue> BecomePanes()
    {
        _panes = new(measure);
        var pane = new KeyMeasure<TSource, TKey, TSketch, TValue>.State(measure, isPane: true);
        for (int at = 0; _steps.TryDequeue(out (long Step, int Count) oldest); at += oldest.Count)
        {
            Replay(at, oldest.Count, pane.Sketch);
            _panes.Push(oldest.Step, pane);
            pane.Reset(coins: 0);
        }

        _hashes.Clear();
        _hashes.TrimExcess();
        return _panes;
    }
}
