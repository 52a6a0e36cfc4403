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
        var window = new ExactWindow<long>(steps: 30, groups: 1);
        Push(hits => hits.Subscribe(h => window.Add(h.Time.UtcTicks / (10 * TimeSpan.TicksPerSecond), h.User)));
    }

    internal static EstimateQuery<Hit, IEnumerable<WindowEstimate<DateTimeOffset>>> By(int seconds) =>
        Hit.All.Rolling(h => h.Time, TimeWindows.Of(Size, TimeSpan.FromSeconds(seconds)));

    private static void Push(Func<IObservable<Hit>, IDisposable> subscribe)
    {
        using var subject = new Subject<Hit>();
        using IDisposable subscription = subscribe(subject);
        Array.ForEach(Hit.All, subject.OnNext);
        subject.OnCompleted();
    }
}
