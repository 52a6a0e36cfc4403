namespace Sketch.Benchmarks;

/// <summary>Merging and storing default distinct sketches of a million keys each, beside a pass over 10M longs, in time per call.</summary>
public class KeptSketches
{
    private const int Others = 8;

    private readonly DistinctSketch<long> _target = Filled(seed: 1);
    private readonly DistinctSketch<long>[] _others = [.. Enumerable.Range(2, Others).Select(Filled)];
    private readonly byte[] _bytes = Filled(seed: 3).ToBytes();

    [Benchmark(Baseline = true)]
    public double Pass() => Inputs.Longs.EstimateDistinct();

    // The merge has no branch that depends on the registers, so doing it again costs what the first did. Its time depends on
    // where the two arrays lie in their pages, so it takes several.
    [Benchmark(OperationsPerInvoke = Others)]
    public void Merge()
    {
        foreach (DistinctSketch<long> other in _others)
        {
            _target.Merge(other);
        }
    }

    [Benchmark]
    public byte[] ToBytes() => _others[0].ToBytes();

    [Benchmark]
    public DistinctSketch<long> FromBytes() => DistinctSketch<long>.FromBytes(_bytes);

    private static DistinctSketch<long> Filled(int seed)
    {
        var sketch = new DistinctSketch<long>();
        sketch.AddRange(Streams.Random(1_000_000, seed));
        return sketch;
    }
}
