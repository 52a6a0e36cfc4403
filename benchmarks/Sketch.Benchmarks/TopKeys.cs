namespace Sketch.Benchmarks;

/// <summary>The ten commonest of Zipf(1.1) keys, in nanoseconds per item.</summary>
[CategoriesColumn]
public class TopKeys
{
    // Each is an object of its own, as if it had just been parsed.
    private static string[] Strings => field ??= [.. Inputs.Zipf.Take(Inputs.KeyCount).Select(key => $"user-{key:D19}")];

    [Benchmark(OperationsPerInvoke = Inputs.LongCount, Baseline = true), BenchmarkCategory("longs")]
    public long OfLongs() => Inputs.Zipf.EstimateTopKeys(10)[0].Key;

    [Benchmark(OperationsPerInvoke = Inputs.LongCount), BenchmarkCategory("longs")]
    public long ExactOfLongs() => Exact(Inputs.Zipf);

    [Benchmark(OperationsPerInvoke = Inputs.KeyCount, Baseline = true), BenchmarkCategory("strings")]
    public string OfStrings() => Strings.EstimateTopKeys(10)[0].Key;

    [Benchmark(OperationsPerInvoke = Inputs.KeyCount), BenchmarkCategory("strings")]
    public string ExactOfStrings() => Exact(Strings);

    private static T Exact<T>(T[] keys)
        where T : notnull => keys.CountBy(key => key).OrderByDescending(count => count.Value).Take(10).ToList()[0].Key;
}
