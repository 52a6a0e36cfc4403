namespace Sketch.Linq.Sketches;

/// <summary>An algorithm sized for an accuracy. It is immutable, and shared by all the sketches that it creates.</summary>
internal interface ISketchPlan<out TSketch>
{
    /// <summary>The most memory that one sketch can grow to.</summary>
    long MaxBytes { get; }

    /// <summary>Null if the sketches can be merged, or else a sentence for an exception that says why they can't.</summary>
    string? MergeRefusal => null;

    TSketch Create();
}

/// <summary>The plan of a sketch that needs no sizing.</summary>
internal sealed class FixedPlan<TSketch>(long maxBytes, Func<TSketch> create, string? mergeRefusal = null) : ISketchPlan<TSketch>
{
    public long MaxBytes => maxBytes;

    public string? MergeRefusal => mergeRefusal;

    public TSketch Create() => create();
}
