namespace Sketch.Linq.Sketches.Count;

/// <summary>A plain count, as a sketch.</summary>
internal sealed class ExactCount(long value) : ICountSink, ISummary<ExactCount>
{
    public static ISketchPlan<ExactCount> Plan { get; } = new FixedPlan<ExactCount>(sizeof(long), () => new(0));

    public long Value { get; private set; } = value;

    public void Add(long count) => Value = checked(Value + count);

    public void Merge(ExactCount other) => Add(other.Value);

    public void Clear() => Value = 0;
}
