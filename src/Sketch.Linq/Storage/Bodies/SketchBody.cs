namespace Sketch.Linq.Storage;

/// <summary>The part of a <see cref="StoredSketch"/> that is specific to its kind. It needs neither the key type nor the seed.</summary>
internal abstract class SketchBody(SketchKind kind)
{
    public SketchKind Kind => kind;

    public abstract Accuracy Accuracy { get; }

    public abstract Estimate Estimate { get; }

    /// <summary>Merges another body into this one. The caller has checked that they match, and both may be the same object.</summary>
    public abstract void Merge(SketchBody other);

    public abstract void Write(ByteWriter writer);

    /// <summary>
    /// Refuses a size that is plainly too small for the stored accuracy. The test is loose and uses no logarithm, so that bytes load
    /// whichever machine or release sized them. It relies on the two-sided normal quantile of delta being above 1 - delta.
    /// </summary>
    protected static void RequireSize(in ByteReader reader, Accuracy accuracy, double size) =>
        reader.Require(size * accuracy.Epsilon * accuracy.Epsilon >= (1 - accuracy.Delta) * (1 - accuracy.Delta) / 10,
            "it is too small for the accuracy that it claims");
}
