namespace Sketch.Benchmarks;

/// <summary>The users of each page of <see cref="Hit.All"/>, in nanoseconds per item.</summary>
[CategoriesColumn, WarmupCount(4), Config(typeof(NoteColumn))]
public class Groups
{
    private const int N = Hit.Count;

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("by number")]
    public int PerPage() => Hit.All.PerKey(h => h.Page).EstimateDistinct(h => h.User).Count;

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("by number")]
    public int ExactPerPage() => Hit.All.GroupBy(h => h.Page, h => h.User).Sum(page => page.Distinct().Count());

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("by path")]
    public int PerPath() => Hit.All.PerKey(h => h.Path).EstimateDistinct(h => h.User).Count;

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("by path")]
    public int ExactPerPath() => Hit.All.GroupBy(h => h.Path, h => h.User).Sum(page => page.Distinct().Count());

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("sliding")]
    public int Sliding() => SlidingPages().Sum();

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("sliding")]
    public long ExactSliding() => ExactPages().Total;

    [GlobalCleanup(Target = nameof(Sliding))]
    public void WeighSliding() => NoteColumn.Weigh(() =>
    {
        IEnumerator<int> windows = SlidingPages().GetEnumerator();
        _ = Enumerable.Range(0, 390).All(_ => windows.MoveNext());
        return windows;
    });

    [GlobalCleanup(Target = nameof(ExactSliding))]
    public void WeighExact() => NoteColumn.Weigh(ExactPages);

    private static IEnumerable<int> SlidingPages() =>
        Windows.By(seconds: 10).PerKey(h => h.Page).EstimateDistinct(h => h.User).Select(window => window.Value.Count);

    private static ExactWindow<(int, long)> ExactPages()
    {
        var window = new ExactWindow<(int, long)>(steps: 30, groups: 1000, sweeps: true);
        foreach (Hit hit in Hit.All)
        {
            window.Add(hit.Time.UtcTicks / (10 * TimeSpan.TicksPerSecond), (hit.Page, hit.User), hit.Page);
        }

        return window;
    }
}
