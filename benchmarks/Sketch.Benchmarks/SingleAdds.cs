namespace Sketch.Benchmarks;

/// <summary>10M random longs added one by one, against the whole array, in nanoseconds per item.</summary>
[WarmupCount(6)]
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
}
