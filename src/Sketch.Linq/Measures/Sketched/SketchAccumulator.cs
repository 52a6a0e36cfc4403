namespace Sketch.Linq.Measures;

/// <summary>An accumulator around one sketch. A derived type that buffers items adds them to the sketch in <see cref="Flush"/>.</summary>
internal abstract class SketchAccumulator<TSource, TSketch, TValue>(SketchMeasure<TSource, TSketch, TValue> measure)
    : PartAccumulator<TSource, TValue, SketchAccumulator<TSource, TSketch, TValue>>, IHasSketch<TSketch>
    where TSketch : class, ISketch<TSketch>
{
    protected TSketch Sketch { get; private set; } = measure.Plan.Create();

    public sealed override TValue Read() => measure.Read(Flushed());

    public sealed override void Reset(ulong randomSeed)
    {
        Flushed().Clear();
        Sketch.Reseed(randomSeed);
    }

    public override void WritePart(StateWriter writer) => measure.Codec.Write(writer, Flushed());

    public override void LoadPart(ref StateReader reader) => Sketch = measure.Codec.Read(ref reader.Bytes);

    protected sealed override void Merge(SketchAccumulator<TSource, TSketch, TValue> other) => Flushed().Merge(other.Flushed());

    protected virtual void Flush()
    {
    }

    public TSketch Flushed()
    {
        Flush();
        return Sketch;
    }
}
