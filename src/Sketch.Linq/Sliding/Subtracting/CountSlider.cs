namespace Sketch.Linq.Sliding;

/// <summary>Something that holds an exact number of items.</summary>
internal interface ICount
{
    long Value { get; set; }
}

/// <summary>Slides an exact count.</summary>
internal sealed class CountSlider : SubtractingSlider<ICount, long>, ICount
{
    private static readonly SketchCodec<ICount> CountCodec = Codecs.Of<ICount>(
        "count", static (writer, count) => writer.Number(count.Value), static (ref reader) => Of(reader.Number("count")));

    public long Value { get; set; }

    public override ICount Total => this;

    protected override SketchCodec<ICount> Codec => CountCodec;

    public static ICount Of(long value) => new CountSlider { Value = value };

    protected override long Extract(ICount state) => state.Value;

    protected override ICount Restore(in long added) => Of(added);

    protected override void Add(long step, in long added) => Value = checked(Value + added);

    protected override void Subtract(long step, in long added) => Value -= added;

    protected override void Merge(ICount total, ICount other) => total.Value = checked(total.Value + other.Value);
}
