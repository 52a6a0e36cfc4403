namespace Sketch.Linq.Sketches;

/// <summary>An algorithm sized for an accuracy. It is immutable, and shared by all the sketches that it creates.</summary>
internal interface ISketchPlan<out TSketch>
{
    /// <summary>The size that a sketch can grow to.</summary>
    long MaxBytes { get; }

    /// <summary>Null if the sketches merge; otherwise why not, as a sentence.</summary>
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
