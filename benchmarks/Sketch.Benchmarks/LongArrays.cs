using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sketch.Benchmarks;

/// <summary>Distinct and F2 over 10M longs in memory, in nanoseconds per item.</summary>
[CategoriesColumn]
public class LongArrays
{
    private const int N = Inputs.LongCount;

    private List<long> List => field ??= [.. Inputs.Longs];

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("random")]
    public double Distinct() => Inputs.Longs.EstimateDistinct();

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("random")]
    public double DistinctOfList() => List.EstimateDistinct();

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("random")]
    public double SetSketch() => Inputs.Longs.ToSetSketch().Estimate;

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("random")]
    public long VectorSum() => Sum(Inputs.Longs);

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("random")]
    public int ExactDistinct() => Inputs.Longs.Distinct().Count();

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("zipf")]
    public double ZipfDistinct() => Inputs.Zipf.EstimateDistinct();

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("zipf")]
    public int ZipfExactDistinct() => Inputs.Zipf.Distinct().Count();

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("F2 random")]
    public double F2() => Inputs.Longs.EstimateF2();

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("F2 random")]
    public double ExactF2() => ExactF2Of(Inputs.Longs);

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("F2 zipf")]
    public double ZipfF2() => Inputs.Zipf.EstimateF2();

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("F2 zipf")]
    public double ZipfExactF2() => ExactF2Of(Inputs.Zipf);

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("running")]
    public double Running() => Drain(Inputs.Longs.Running().EstimateDistinct());

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("running")]
    public int RunningHashSet() => Drain(RunningCount(Inputs.Longs));

    // As fast as reading the array can be: the widest vectors, compiled optimised, and with the running sum in a register.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Sum(long[] items)
    {
        Vector512<long> sum = Vector512<long>.Zero;
        foreach (Vector512<long> values in MemoryMarshal.Cast<long, Vector512<long>>(items))
        {
            sum += values;
        }

        return Vector512.Sum(sum);
    }

    private static double ExactF2Of(long[] keys) => keys.CountBy(key => key).Sum(group => (double)group.Value * group.Value);

    private static IEnumerable<int> RunningCount(long[] keys)
    {
        var seen = new HashSet<long>();
        foreach (long key in keys)
        {
            seen.Add(key);
            yield return seen.Count;
        }
    }

    private static T Drain<T>(IEnumerable<T> results)
        where T : struct
    {
        T last = default;
        foreach (T result in results)
        {
            last = result;
        }

        return last;
    }
}
