using Sketch.Linq;
using Sketch.Linq.Keys;
using Sketch.Linq.Sketches.Distinct;
using Sketch.Linq.Sketches.F2;

namespace Sketch.Orleans.Publishing;

/// <summary>What to publish. It is immutable and its arguments are already checked.</summary>
/// <param name="NewPane">Starts an empty sketch.</param>
/// <param name="MaxBytes">The size that a sketch can grow to.</param>
/// <param name="IsIdempotent">Whether a batch that is stored twice gives the same estimate.</param>
internal sealed record ClusterMeasure<TSource>(Func<Pane<TSource>> NewPane, long MaxBytes, bool IsIdempotent = false);

/// <summary>Turns an operator's arguments into its measure, and refuses bad ones.</summary>
internal static class ClusterMeasure
{
    public static ClusterMeasure<TSource> Distinct<TSource, TKey>(
        Func<TSource, TKey> keySelector, double epsilon, double delta, SketchOptions<TKey>? options)
    {
        ArgumentNullException.ThrowIfNull(keySelector);
        return new(NewPane, DistinctPlan.For(new(epsilon, delta)).MaxBytes, IsIdempotent: true);

        Pane<TSource> NewPane()
        {
            // The sketch's own Add gathers blocks, whose scratch memory would double what a backlog holds.
            var sketch = new DistinctSketch<TKey>(epsilon, delta, options);
            (DistinctCounter counter, KeyHasher<TKey> hasher) = (sketch.Feed.Sketch, sketch.Feed.Hasher);
            return new(
                item =>
                {
                    counter.Add(hasher.Hash(keySelector(item)));
                    return true;
                },
                sketch.ToBytes);
        }
    }

    public static ClusterMeasure<TSource> F2<TSource, TKey>(
        Func<TSource, TKey> keySelector, Func<TSource, long> weightSelector, double epsilon, double delta, SketchOptions<TKey>? options)
    {
        ArgumentNullException.ThrowIfNull(keySelector);
        ArgumentNullException.ThrowIfNull(weightSelector);
        return new(NewPane, F2Plan.For(new(epsilon, delta)).MaxBytes);

        Pane<TSource> NewPane()
        {
            var sketch = new F2Sketch<TKey>(epsilon, delta, options);
            return new(
                item =>
                {
                    sketch.Add(keySelector(item), weightSelector(item));
                    return true;
                },
                sketch.ToBytes);
        }
    }

    public static ClusterMeasure<TSource> Count<TSource>(Func<TSource, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return new(() => new(predicate, () => null), sizeof(long));
    }
}
