using System.Reactive.Subjects;
using Sketch.Reactive;

namespace Sketch.Benchmarks;

/// <summary>The users of five-minute windows over <see cref="Hit.All"/>, in nanoseconds per item.</summary>
[CategoriesColumn, WarmupCount(6)]
public class Windows
{
    private const int N = Hit.Count;

    private static readonly TimeSpan Size = TimeSpan.FromMinutes(5);

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("tumbling")]
    public double Final() => Hit.All.EstimateDistinct(h => h.User);

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("tumbling")]
    public double Tumbling() => By(seconds: 300).EstimateDistinct(h => h.User).Sum(w => w.Estimate);

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("by 10 s")]
    public double SlidingBy10() => By(seconds: 10).EstimateDistinct(h => h.User).Sum(w => w.Estimate);

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("by 10 s")]
    public long ExactBy10() => Exact(seconds: 10);

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("by 1 s")]
    public double SlidingBy1() => By(seconds: 1).EstimateDistinct(h => h.User).Sum(w => w.Estimate);

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("by 1 s")]
    public long ExactBy1() => Exact(seconds: 1);

    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("F2")]
    public double FinalF2() => Hit.All.EstimateF2(h => h.User);

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("F2")]
    public double SlidingF2() => By(seconds: 10).EstimateF2(h => h.User).Sum(w => w.Estimate);

    // The items come as fast as they can, so all fall in one or two steps of the real clock.
    [Benchmark(OperationsPerInvoke = N, Baseline = true), BenchmarkCategory("Rx")]
    public void RxByClock() =>
        Push(hits => hits.Rolling(Size, TimeSpan.FromSeconds(10)).EstimateDistinct(h => h.User).Subscribe(_ => { }));

    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("Rx")]
    public void RxByCalendar() =>
        Push(hits => hits.Rolling(TimeWindows.Of(Size, TimeSpan.FromSeconds(10))).EstimateDistinct(h => h.User).Subscribe(_ => { }));

    // With no lock, no timer and no clock to read, it does less than a real one would.
    [Benchmark(OperationsPerInvoke = N), BenchmarkCategory("Rx")]
    public void RxExact()
    {
        var window = new ExactWindow<long>(panes: 30, groups: 1);
        Push(hits => hits.Subscribe(h => window.Add(h.Time.UtcTicks / (10 * TimeSpan.TicksPerSecond), h.User)));
    }

    internal static EstimateQuery<Hit, IEnumerable<WindowEstimate<DateTimeOffset>>> By(int seconds) =>
        Hit.All.Rolling(h => h.Time, TimeWindows.Of(Size, TimeSpan.FromSeconds(seconds)));

    private static long Exact(int seconds)
    {
        var window = new ExactWindow<long>(300 / seconds, groups: 1);
        foreach (Hit hit in Hit.All)
        {
            window.Add(hit.Time.UtcTicks / (seconds * TimeSpan.TicksPerSecond), hit.User);
        }

        return window.Total;
    }

    private static void Push(Func<IObservable<Hit>, IDisposable> subscribe)
    {
        using var subject = new Subject<Hit>();
        using IDisposable subscription = subscribe(subject);
        Array.ForEach(Hit.All, subject.OnNext);
        subject.OnCompleted();
    }
}
