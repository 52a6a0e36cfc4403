using Sketch.Linq;
using Sketch.Linq.Sketches.ClassicDistinct;
using Sketch.Linq.Sketches.Count;
using Sketch.Linq.Sketches.Distinct;
using Sketch.Linq.Sketches.F2;
using Sketch.Linq.Sketches.Moments;
using Sketch.Linq.Sketches.NetDistinct;
using Sketch.Linq.Statistics;

namespace AccuracyStudy;

/// <summary>Sets up every algorithm. Runs go through the public operators; the plans only tell their sizes.</summary>
internal sealed class Subjects<TKey>(Input<TKey> input, Accuracy accuracy)
    where TKey : notnull
{
    private const int Samples = 1024;

    private readonly TKey[] _keys = input.Keys;
    private readonly double _epsilon = accuracy.Epsilon;
    private readonly double _delta = accuracy.Delta;

    public Subject[] All() =>
        [.. Distinct(), NetDistinct(), Threshold(), .. Count(), Table(1), Table(2), .. F2(), Moment(0.5), Moment(3), TopKeys()];

    public Subject[] Distinct()
    {
        double d = input.Distinct;
        (DistinctPlan exa, LogLogPlan log) = (DistinctPlan.For(accuracy), LogLogPlan.For(accuracy));
        (KMinValuesPlan kmv, MinValuePlan min) = (KMinValuesPlan.For(accuracy, 0), MinValuePlan.For(accuracy, 0));
        return
        [
            With(DistinctAlgorithm.ExaLogLog, exa.MaxBytes, Math.Sqrt(DistinctPlan.VarianceFactor / (1 << exa.Precision))),
            With(DistinctAlgorithm.LogLog, log.MaxBytes, LogLogPlan.ErrorFactor / Math.Sqrt(log.Registers)),
            With(DistinctAlgorithm.KMinValues, kmv.MaxBytes, Theory.OfMedian(kmv.Hashes.Count, (1 - (kmv.Kept / d)) / kmv.Kept)),
            With(DistinctAlgorithm.MinValue, min.MaxBytes,
                Theory.OfMedian(min.Hashes.Count / min.PerGroup, Theory.MinimumVariance(d) / min.PerGroup))
                with { IsSlow = true },
            With(DistinctAlgorithm.Ams, AmsPlan.For(_delta, 0).MaxBytes, null) with { IsSlow = true },
        ];

        Subject With(DistinctAlgorithm algorithm, long bytes, double? theory) =>
            Of($"{algorithm}", d, bytes, theory,
                seed => _keys.EstimateDistinct(_epsilon, _delta, new() { Algorithm = algorithm, Seed = seed }));
    }

    // Every item is added, and then those of the second half are taken out again.
    private Subject NetDistinct()
    {
        NetDistinctPlan plan = NetDistinctPlan.For(accuracy);
        int half = _keys.Length / 2;
        int remaining = _keys[..half].Distinct().Count();
        (TKey Key, long Weight)[] changes = [.. _keys.Select(key => (key, 1L)), .. _keys[half..].Select(key => (key, -1L))];
        return Of("NetDistinct", remaining, plan.MaxBytes, NetDistinctPlan.ErrorFactor / Math.Sqrt(plan.Buckets), seed =>
            changes.EstimateNetDistinct(change => change.Key, change => change.Weight, _epsilon, _delta, new() { Seed = seed }));
    }

    // Runs alternate between the two edges of the promise.
    private Subject Threshold() => new("HasMoreDistinctThan", seed =>
    {
        bool expected = seed % 2 == 0;
        bool answer = _keys.HasMoreDistinctThan(expected ? input.Distinct / 2 : input.Distinct * 2, _delta, new() { Seed = seed });
        return new(double.NaN, answer != expected, IsExact: false);
    }, _delta, null, null);

    private Subject[] Count()
    {
        double n = _keys.Length;
        (MorrisPlan one, AveragedMorrisPlan many) = (MorrisPlan.For(accuracy, 0), AveragedMorrisPlan.For(accuracy, 0));
        return
        [
            With(CountAlgorithm.Morris, one.MaxBytes, Math.Sqrt(Theory.MorrisVariance(n, one.Scale.Growth, one.ExactLimit))),
            With(CountAlgorithm.AveragedMorris, many.MaxBytes,
                Theory.OfMedian(many.Groups, Theory.MorrisVariance(n, 1, 0) / many.PerGroup)),
        ];

        Subject With(CountAlgorithm algorithm, long bytes, double theory) =>
            Of($"{algorithm}", n, bytes, theory, seed => _keys.ApproxCount(_epsilon, _delta, new() { Algorithm = algorithm, Seed = seed }));
    }

    private Subject Table(int bytes)
    {
        double growth = 2 * Math.Pow(new MorrisCounterTable(0, bytes, delta: _delta).RelativeStandardError, 2);
        return Of($"Table, {bytes}-byte", _keys.Length, bytes, Math.Sqrt(Theory.MorrisVariance(_keys.Length, growth, 1 / growth)), seed =>
        {
            var table = new MorrisCounterTable(1, bytes, delta: _delta, options: new() { Seed = seed });
            Array.ForEach(_keys, _ => table.Increment(0));
            return table[0];
        });
    }

    private Subject[] F2()
    {
        double f2 = input.Moment(2);
        double variance = 2 * (1 - (input.Moment(4) / (f2 * f2)));
        (F2Plan bucketed, TugOfWarPlan tug) = (F2Plan.For(accuracy), TugOfWarPlan.For(accuracy, 0));
        return
        [
            With(F2Algorithm.BucketedSigns, bucketed.MaxBytes, Theory.OfMedian(bucketed.Rows, variance / bucketed.Width)),
            With(F2Algorithm.TugOfWar, tug.MaxBytes, Theory.OfMedian(tug.Groups, variance / tug.PerGroup)) with { IsSlow = true },
        ];

        Subject With(F2Algorithm algorithm, long bytes, double theory) =>
            Of($"{algorithm}", f2, bytes, theory, seed => _keys.EstimateF2(_epsilon, _delta, new() { Algorithm = algorithm, Seed = seed }));
    }

    private Subject Moment(double k) => Of(
        $"Moment, k = {k}",
        input.Moment(k),
        new MomentPlan(k, Samples, _delta, 0).MaxBytes,
        Math.Sqrt(Theory.SampleVariance(input.Frequencies.Values, k) / Samples),
        seed => _keys.EstimateMoment(k, Samples, _delta, new() { Seed = seed }));

    // It has no randomness and may never miss. Its error is the largest among the ten keys.
    private Subject TopKeys() => new("TopKeys", seed =>
    {
        Outcome[] keys = [.. _keys.EstimateTopKeys(10, options: new() { Seed = seed })
            .Select(top => Outcome.Of(top.Estimate, input.Frequencies[top.Key]))];
        return new(keys.Min(key => key.Error), keys.Any(key => key.IsMiss), keys.All(key => key.IsExact));
    }, Delta: 0, null, null);

    private Subject Of(string name, double truth, long bytes, double? theory, Func<ulong, Estimate> run) =>
        new(name, seed => Outcome.Of(run(seed), truth), _delta, bytes, theory);
}
