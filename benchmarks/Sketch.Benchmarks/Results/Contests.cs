using System.Reactive.Linq;
using System.Reactive.Subjects;
using Sketch.Reactive;
using static Sketch.Benchmarks.ExactCode;

namespace Sketch.Benchmarks;

/// <summary>A running or rolling query, and the code that it is measured against. Each adds up a number from every result.</summary>
internal sealed record Contest(Func<Visit[], double> Ours, Func<Visit[], double> Beside, int Items = Visit.Count);

internal static class Contests
{
    public static Dictionary<string, Contest> All { get; } = new()
    {
        ["running distinct"] = new(
            all => all.Running().EstimateDistinct(v => v.Page).Sum(e => e.Value), all => RunningDistinctPages(all).Sum()),
        ["running F2"] = new(all => all.Running().EstimateF2(v => v.Page).Sum(e => e.Value), all => RunningF2OfPages(all).Sum()),
        ["running p95"] = new(
            all => all.Running().Measure(w => w.EstimateQuantile(v => v.Milliseconds, 0.95)).Sum(e => e!.Value.Value),
            all => all.EstimateQuantile(v => v.Milliseconds, 0.95)!.Value),
        ["running top 10"] = new(
            all => all.Running().EstimateTopKeys(v => v.Page, 10).Sum(top => top.Count),
            all => all.EstimateTopKeys(v => v.Page, 10).Count,
            Items: 60_000),
        ["last 10k distinct"] = new(
            all => all.Rolling(10_000, 1).EstimateDistinct(v => v.User).Sum(w => w.Estimate.Value),
            all => LastItems<long, DistinctUsers>(all, 10_000, default).Sum()),
        ["last 10k F2"] = new(
            all => all.Rolling(10_000, 1).EstimateF2(v => v.User).Sum(w => w.Estimate.Value),
            all => LastItems<long, F2OfUsers>(all, 10_000, default).Sum()),
        ["distinct by 1 s"] = new(
            all => By(all, 1).EstimateDistinct(v => v.User).Sum(w => w.Estimate.Value),
            all => FiveMinutes<long, DistinctUsers>(all, 1, default).Sum()),
        ["distinct by 10 s"] = new(
            all => By(all, 10).EstimateDistinct(v => v.User).Sum(w => w.Estimate.Value),
            all => FiveMinutes<long, DistinctUsers>(all, 10, default).Sum()),
        ["distinct in Rx"] = new(
            all => Push(all, visits =>
                visits.Rolling(v => v.Time, Windows(10)).EstimateDistinct(v => v.User).Select(w => w.Estimate.Value)),
            all => Push(all, visits => ExactInRx(visits, new(10, default)))),
        ["F2 by 1 s"] = new(
            all => By(all, 1).EstimateF2(v => v.Page).Sum(w => w.Estimate.Value),
            all => FiveMinutes<int, F2OfPages>(all, 1, default).Sum()),
        ["frequencies by 1 s"] = new(
            all => By(all, 1).Measure(w => w.EstimateFrequencies(v => v.Page)).Sum(w => w.Value[1].Value),
            all => FiveMinutes<int, CountOfOnePage>(all, 1, default).Sum()),
        ["top groups by 10 s"] = TopGroups(10),
        ["top groups by 1 s"] = TopGroups(1),
        ["key sample by 10 s"] = new(
            all => By(all, 10).Measure(w => w.ToKeySample(v => v.User, user => user.Count()))
                .Sum(w => w.Value.EstimateDistinct(visits => visits >= 2).Value),
            all => FiveMinutes<long, DistinctUsers>(all, 10, default).Sum()),
    };

    /// <summary>The measures whose memory is weighed. Each result is reduced to a number, so that it holds none itself.</summary>
    public static Dictionary<string, Func<MeasureBuilder<Visit>, Measure<Visit, double>>> Measures { get; } = new()
    {
        ["distinct users"] = w => w.EstimateDistinct(v => v.User).Select(e => e.Value),
        ["F2 of pages"] = w => w.EstimateF2(v => v.Page).Select(e => e.Value),
        ["top pages"] = w => w.EstimateTopKeys(v => v.Page, 10).Select(top => top[0].Estimate.Value),
        ["set of users"] = w => w.ToSetSketch(v => v.User).Select(set => set.Estimate.Value),
        ["top groups"] = w => w.EstimateTopGroups(v => v.Page, v => v.User, 10).Select(top => top[0].Estimate.Value),
        ["key sample"] = w => w.ToKeySample(v => v.User, user => user.Count()).Select(sample => sample.Rate),
        ["p95 of each route"] = w =>
            w.PerKey(v => v.Route, route => route.EstimateQuantile(v => v.Milliseconds, 0.95)).Select(routes => (double)routes.Count),
    };

    public static TimeWindows Windows(int stepSeconds) => TimeWindows.Of(TimeSpan.FromMinutes(5), TimeSpan.FromSeconds(stepSeconds));

    public static EstimateQuery<Visit, IEnumerable<WindowEstimate<DateTimeOffset>>> By(Visit[] visits, int stepSeconds) =>
        visits.Rolling(v => v.Time, Windows(stepSeconds));

    private static Contest TopGroups(int stepSeconds) => new(
        all => By(all, stepSeconds).Measure(w => w.EstimateTopGroups(v => v.Page, v => v.User, 10)).Sum(w => w.Value.Count),
        all => FiveMinutes<(int, long), TopPagesByUsers>(all, stepSeconds, new()).Sum());

    private static IObservable<double> ExactInRx(IObservable<Visit> visits, TimeWindow<long, DistinctUsers> window) =>
        Observable.Create<double>(observer => visits.Subscribe(visit =>
        {
            if (window.Add(visit) is double users)
            {
                observer.OnNext(users);
            }
        }));

    private static double Push(Visit[] visits, Func<IObservable<Visit>, IObservable<double>> query)
    {
        List<double> results = [];
        using var subject = new Subject<Visit>();
        using IDisposable subscription = query(subject).Subscribe(results.Add);
        Array.ForEach(visits, subject.OnNext);
        subject.OnCompleted();
        return results.Sum();
    }
}
