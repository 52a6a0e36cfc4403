namespace Sketch.Linq.Clustering;

/// <summary>A stored sketch that Sketch.Orleans can merge and read without its key type or seed. Null bytes stand for a count.</summary>
/// <exception cref="InvalidDataException">The bytes are damaged, or are not a stored sketch.</exception>
internal sealed class DecodedSketch(byte[]? bytes)
{
    private readonly StoredSketch? _sketch = bytes is null ? null : StoredSketch.Read(bytes);

    public bool IsF2 => _sketch?.Kind == SketchKind.F2;

    public double Epsilon => _sketch?.Accuracy.Epsilon ?? 0;

    public double Delta => _sketch?.Accuracy.Delta ?? 0;

    /// <summary>Gives the sketch's estimate, or <paramref name="items"/> for a count.</summary>
    public Estimate Read(long items) => _sketch?.Estimate ?? Estimate.Whole(items);

    public void Merge(DecodedSketch other)
    {
        // A plain merge would settle for the coarser accuracy, so one misconfigured publisher would make a name less accurate for all.
        if (_sketch?.Kind != other._sketch?.Kind || _sketch?.Accuracy != other._sketch?.Accuracy)
        {
            throw new ArgumentException($"It holds {Describe()}, and was sent {other.Describe()}.");
        }

        _sketch?.Merge(other._sketch!);
    }

    public byte[]? ToBytes() => _sketch?.ToBytes();

    public string Describe() =>
        _sketch is null ? "a count" : FormattableString.Invariant($"{_sketch.Kind} at epsilon {Epsilon} and delta {Delta}");
}
