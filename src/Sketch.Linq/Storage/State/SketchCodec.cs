namespace Sketch.Linq.Storage;

/// <summary>Stores the sketches of one plan inside the state of a query or a live object.</summary>
internal abstract class SketchCodec<TSketch>
{
    /// <summary>Names the kind and the accuracy. The text is stored, so it never changes.</summary>
    /// <exception cref="NotSupportedException">The sketches can't be stored, for example because their keys use a comparer.</exception>
    public abstract string StoredName();

    public abstract void Write(ByteWriter writer, TSketch sketch);

    /// <summary>Reads a sketch, and checks that it can be merged with the sketches that the plan creates.</summary>
    public abstract TSketch Read(ref ByteReader reader);
}
