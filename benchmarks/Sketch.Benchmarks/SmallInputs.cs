namespace Sketch.Benchmarks;

/// <summary>The cost of a small query, and of one just past the exact range, in time per call.</summary>
[WarmupCount(10)]
public class SmallInputs
{
    private long[] _items = [];

    [Params(10, 100, 1000, 2100, 3000, 4000, 20_000)]
    public int Count { get; set; }

    [GlobalSetup]
    public void Setup() => _items = Streams.Random(Count);

    [Benchmark(Baseline = true)]
    public int Exact() => _items.Distinct().Count();

    [Benchmark]
    public double Estimated() => _items.EstimateDistinct();
}
