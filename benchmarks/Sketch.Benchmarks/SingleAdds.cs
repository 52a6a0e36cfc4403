namespace Sketch.Benchmarks;

/// <summary>The other ways to sketch 10M random longs, in nanoseconds per item.</summary>
public class SingleAdds
{
    private const int N = Inputs.LongCount;

    [Benchmark(OperationsPerInvoke = N, Baseline = true)]
    public double EstimateDistinct() => Inputs.Longs.EstimateDistinct();

    [Benchmark(OperationsPerInvoke = N)]
    public double Add()
    {
        var sketch = new DistinctSketch<long>();
        foreach (long key in Inputs.Longs)
        {
            sketch.Add(key);
        }

        return sketch.Estimate;
    }

    [Benchmark(OperationsPerInvoke = N)]
    public double ConcurrentAdd()
    {
        var sketch = new ConcurrentDistinctSketch<long>();
        foreach (long key in Inputs.Longs)
        {
            sketch.Add(key);
        }

        return sketch.Estimate;
    }

    [Benchmark(OperationsPerInvoke = N)]
    public double LiveAdd()
    {
        var live = new MeasureBuilder<long>().EstimateDistinct().ToLive(TimeWindows.Of(TimeSpan.FromMinutes(5), TimeSpan.FromSeconds(10)));
        foreach (long key in Inputs.Longs)
        {
            live.Add(key);
        }

        return live.Read().Value;
    }

    [Benchmark(OperationsPerInvoke = N)]
    public double ToSetSketch() => Inputs.Longs.ToSetSketch().Estimate;
}
