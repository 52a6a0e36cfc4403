namespace Sketch.Benchmarks;

/// <summary>What combining measures costs beside the plain query, in nanoseconds per item.</summary>
[CategoriesColumn, WarmupCount(4)]
public class Composition
{
    private const int N = Hit.Count;

    [Benchmark(OperationsPerInvoke = Inputs.LongCount, Baseline = true), BenchmarkCategory("zip")]
    public double Alone() => Inputs.Longs.EstimateDistinct();

    [Benchmark(OperationsPerInvoke = Inputs.LongCount), BenchmarkCategory("zip")]
    public double WithCount() => Inputs.Longs.Measure(w => w.EstimateDistinct().Zip(w.Count())).First;

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("key")]
    public double OneLong() => Hit.OfManyPages.EstimateDistinct(h => h.User);

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("key")]
    public double TwoLongs() => Hit.OfManyPages.EstimateDistinct(h => (h.User, (long)h.Page));

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("top keys")]
    public int FinalTopKeys() => Hit.OfManyPages.EstimateTopKeys(h => h.Page, 10)[0].Key;

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("top keys")]
    public int TopKeysBy10() => Sliding(seconds: 10, w => w.EstimateTopKeys(h => h.Page, 10));

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("set")]
    public int SetSketchBy10() => Sliding(seconds: 10, w => w.ToSetSketch(h => h.User));

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("counts")]
    public int CountBy() => Hit.OfManyPages.CountBy(h => h.Page).Count();

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("counts")]
    public int PerKeyCount() =>
        Hit.OfManyPages.Measure(w => w.PerKey(h => h.Page, page => page.Count(), options: new() { MaxGroups = 1_000_000 })).Count;

    private static int Sliding<T>(int seconds, Func<MeasureBuilder<Hit>, Measure<Hit, T>> measure) => Hit.OfManyPages
        .Rolling(h => h.Time, TimeWindows.Of(TimeSpan.FromMinutes(5), TimeSpan.FromSeconds(seconds))).Measure(measure).Count();
}
