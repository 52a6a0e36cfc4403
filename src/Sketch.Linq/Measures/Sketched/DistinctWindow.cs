using Sketch.Linq.Accumulators;
using Sketch.Linq.Calendars;
using Sketch.Linq.Sketches.Distinct;
using Sketch.Linq.Sliding;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Measures;

/// <summary>
/// A sliding window of distinct keys that is just its hashes while they are few. That is far less time and memory than a sketch
/// per step, which matters when each of many groups has a window. Past that, it is a queue of sketches.
/// </summary>
internal sealed class DistinctWindow<TSource, TKey, TValue>(DistinctMeasure<TSource, TKey, TValue> measure)
    : PartWindow<TSource, TValue>
{
    private RecentHashes _recent = new();
    private TwoStacksWindow<TSource, TValue>? _stacks;

    public override void Push(long step, Accumulator<TSource, TValue> state)
    {
        var keys = (DistinctMeasure<TSource, TKey, TValue>.State)state;
        DistinctCounter? sketch = _stacks is null && keys.IsSketched ? keys.Flushed() : null;
        int count = sketch?.Keys ?? keys.Waiting;
        if (_stacks is not null || count > Math.Min(RecentHashes.MostPerStep, measure.MostRecent - _recent.Count))
        {
            (_stacks ?? BecomeStacks()).Push(step, state);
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
        _stacks?.DropBefore(step);
        _recent.DropBefore(step);
    }

    public override TValue Read() => _stacks is null ? measure.ReadDifferent(_recent.Hashes) : _stacks.Read();

    public override void CopyTo(Accumulator<TSource, TValue> total, long firstStep)
    {
        _stacks?.CopyTo(total, firstStep);
        ((DistinctMeasure<TSource, TKey, TValue>.State)total).Sketch.AddDifferent(_recent.From(firstStep));
    }

    public override void WritePart(StateWriter writer)
    {
        writer.Number(_stacks is null ? _recent.Steps.Length + 1 : 0);
        _stacks?.WritePart(writer);
        int at = 0;
        foreach ((long step, int count) in _recent.Steps)
        {
            // Their order in a step can be a table's, which differs between processes.
            Span<ulong> hashes = _recent.Hashes.Slice(at, count);
            hashes.Sort();
            writer.Step(step);
            writer.Number(count);
            HashList.Write(writer, hashes);
            at += count;
        }
    }

    public override void LoadPart(ref StateReader reader)
    {
        long form = reader.Number("number of steps plus one", 0, WindowSize.MaxSteps + 1);
        if (form == 0)
        {
            BecomeStacks().LoadPart(ref reader);
        }

        for (long step = long.MinValue; form > 1; form--)
        {
            step = reader.Step(after: step);
            ulong[] hashes = HashList.Read(ref reader.Bytes, reader.Number("number of hashes", 0, RecentHashes.MostPerStep));
            hashes.CopyTo(_recent.Append(step, hashes.Length));
        }
    }

    private TwoStacksWindow<TSource, TValue> BecomeStacks()
    {
        _stacks = measure.CreateTwoStacks();
        var state = (DistinctMeasure<TSource, TKey, TValue>.State)measure.Create();
        int at = 0;
        foreach ((long step, int count) in _recent.Steps)
        {
            state.Sketch.AddDifferent(_recent.Hashes.Slice(at, count));
            _stacks.Push(step, state);
            state.Reset(randomSeed: 0);
            at += count;
        }

        _recent = new();
        return _stacks;
    }
}
