using Sketch.Linq.Statistics;

namespace Sketch.Linq.Storage;

/// <summary>The size and state of one kind of kept sketch, and their stored form. It knows no key type and no seed.</summary>
internal abstract class SketchBody
{
    public abstract SketchKind Kind { get; }

    public abstract Accuracy Accuracy { get; }

    public abstract Estimate Estimate { get; }

    /// <summary>Hands over to the sketch's own merge. The other body is known to match, and may be this one.</summary>
    public abstract void Merge(SketchBody other);

    public abstract void Write(ByteWriter writer);

    /// <summary>
    /// Refuses a size that is plainly too small for the accuracy beside it. The test is loose and uses no logarithm, so that
    /// bytes load whichever machine or release sized them. It rests on the normal quantile of delta being above 1 - delta.
    /// </summary>
    protected static void RequireSize(in ByteReader reader, Accuracy accuracy, double size) =>
        reader.Require(size * accuracy.Epsilon * accuracy.Epsilon >= (1 - accuracy.Delta) * (1 - accuracy.Delta) / 10,
            "it is too small for the accuracy that it claims");
}
