using Sketch.Linq.Accumulators;
using Sketch.Linq.Sliding;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Tests.SlidingWindows;

/// <summary>A measure's sliding window without a query around it, so that a test can skip any number of steps at no cost.</summary>
internal sealed class DrivenWindow<TSource, TValue>(Measure<TSource, TValue> measure, int length)
{
    private readonly Accumulator<TSource, TValue> _open = measure.Create(new(Population.Many));
    private SlidingWindow<TSource, TValue> _window = measure.CreateWindow();

    /// <summary>Closes a step as a query does, which pushes no empty step and reuses one accumulator.</summary>
    public void Close(long step, params TSource[] items)
    {
        _window.DropBefore(step + 1 - length);
        if (items.Length > 0)
        {
            _open.Reset(randomSeed: (ulong)step);
            Array.ForEach(items, _open.Add);
            _window.Push(step, _open);
        }
    }

    public TValue Read() => _window.Read();

    /// <summary>Gives the result of the newest steps only, as a report of an unfinished window needs it.</summary>
    public TValue ReadFrom(long firstStep)
    {
        Accumulator<TSource, TValue> total = measure.Create();
        _window.CopyTo(total, firstStep);
        return total.Read();
    }

    public byte[] ToBytes() => StateWriter.Write("window", _window.Write);

    public void Restart()
    {
        StateReader reader = StateReader.Open(ToBytes(), out _);
        _window = measure.CreateWindow();
        _window.Load(ref reader);
        reader.Bytes.RequireEnd();
    }

    /// <summary>The bytes that the window and the open step hold, without what they share with every other user of the measure.</summary>
    public long Size() => ReachableSize.Of(this, beside: measure);
}
