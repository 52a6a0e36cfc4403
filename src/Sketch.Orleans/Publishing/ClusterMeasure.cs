using Sketch.Linq;
using Sketch.Linq.Keys;
using Sketch.Linq.Sketches.Distinct;
using Sketch.Linq.Sketches.F2;

namespace Sketch.Orleans.Publishing;

/// <summary>What to publish. It is immutable and its arguments are already checked.</summary>
/// <param name="EntryOf">Runs the user's selectors, so it is called outside a backlog's lock. Gives null if the item doesn't count.</param>
/// <param name="Panes">The sketches that the entries go in.</param>
/// <param name="IsIdempotent">Whether a batch that is stored twice gives the same estimate.</param>
internal sealed record ClusterMeasure<TSource>(Func<TSource, Entry?> EntryOf, PaneKind Panes, bool IsIdempotent = false);

/// <summary>Turns an operator's arguments into its measure, and refuses bad ones.</summary>
internal static class ClusterMeasure
{
    public static ClusterMeasure<TSource> Distinct<TSource, TKey>(
        Func<TSource, TKey> keySelector, double epsilon, double delta, SketchOptions<TKey>? options)
    {
        ArgumentNullException.ThrowIfNull(keySelector);
        var plan = DistinctPlan.For(new(epsilon, delta));
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        return new(item => new(hasher.Hash(keySelector(item))), new(NewPane, plan.MaxBytes), IsIdempotent: true);

        // One hash at a time, as the scratch memory of blocks would double what a backlog holds.
        Pane NewPane()
        {
            DistinctCounter counter = plan.Create();
            return new(entry => counter.Add(entry.Hash), () => new DistinctSketch<TKey>(counter, hasher).ToBytes());
        }
    }

    public static ClusterMeasure<TSource> F2<TSource, TKey>(
        Func<TSource, TKey> keySelector, Func<TSource, long> weightSelector, double epsilon, double delta, SketchOptions<TKey>? options)
    {
        ArgumentNullException.ThrowIfNull(keySelector);
        ArgumentNullException.ThrowIfNull(weightSelector);
        var plan = F2Plan.For(new(epsilon, delta));
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        return new(item => new(hasher.Hash(keySelector(item)), weightSelector(item)), new(NewPane, plan.MaxBytes));

        Pane NewPane()
        {
            F2Counter counter = plan.Create();
            return new(entry => counter.Add(entry.Hash, entry.Weight), () => new F2Sketch<TKey>(counter, hasher).ToBytes());
        }
    }

    public static ClusterMeasure<TSource> Count<TSource>(Func<TSource, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return new(item => predicate(item) ? default(Entry) : null, new(() => new(_ => { }, () => null), sizeof(long)));
    }
}
