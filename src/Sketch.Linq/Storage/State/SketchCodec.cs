namespace Sketch.Linq.Storage;

/// <summary>Stores the sketches of one plan inside the state of a query or a live object.</summary>
internal abstract class SketchCodec<TSketch>
{
    /// <summary>Names the kind and the accuracy. The text is stored, so it never changes.</summary>
    /// <exception cref="NotSupportedException">These sketches can't be stored after all.</exception>
    public abstract string StoredName();

    public abstract void Write(ByteWriter writer, TSketch sketch);

    /// <summary>Gives a sketch that merges with the plan's own.</summary>
    public abstract TSketch Read(ref ByteReader reader);
}
