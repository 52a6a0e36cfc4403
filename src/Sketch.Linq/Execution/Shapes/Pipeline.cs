using Sketch.Linq.Calendars;
using Sketch.Linq.Measures;
using Sketch.Linq.Passes;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Execution;

/// <summary>
/// All that an <c>EstimateQuery</c> knows but its measure. The query's own type says what the source, the clock and the groups are,
/// so they are untyped here, and one record serves every kind of query.
/// </summary>
internal sealed record Pipeline<TSource>
{
    /// <param name="source">The items.</param>
    /// <param name="shape">The steps, or null for one result at the end.</param>
    /// <param name="clock">The user's time provider or scheduler, if any.</param>
    public Pipeline(object source, Shape<TSource>? shape, object? clock = null)
    {
        ArgumentNullException.ThrowIfNull(source);
        (Source, Shape, Clock) = (source, shape, clock);
    }

    public object Source { get; }

    public Shape<TSource>? Shape { get; init; }

    public object? Clock { get; }

    public object? Grouping { get; init; }

    public Checkpoints<TSource>? Checkpoints { get; init; }

    public Partitioning<TSource>? Partitioning { get; init; }

    public CancellationToken Token { get; init; }

    public bool IsTimed => Shape!.IsTimed || Checkpoints?.EveryTime < TimeSpan.MaxValue;

    public Pipeline<TSource> By<TGroup>(
        Func<TSource, TGroup> groupSelector, IEqualityComparer<TGroup>? comparer, GroupOptions<TGroup>? options) =>
        this with { Grouping = new Grouping<TSource, TGroup>(groupSelector, comparer, options) };

    public Measure<TSource, IReadOnlyDictionary<TGroup, TValue>> Grouped<TGroup, TValue>(Measure<TSource, TValue> measure) =>
        ((Grouping<TSource, TGroup>)Grouping!).Of(measure);

    /// <summary>Refuses now whatever would go wrong before the first item.</summary>
    /// <returns>What starts a pass.</returns>
    public Func<Clock, Pass<TSource, TValue>> Prepare<TValue>(Measure<TSource, TValue> measure)
    {
        Shape<TSource> shape = Shape!;
        shape.Admit(measure.Traits);
        StateHeader? header = Checkpoints is null ? null : new(shape.Describe(), shape.Grid, measure.Outline());

        // Loading is the only way to check the bytes, so the first run takes over the pass that was loaded here.
        Pass<TSource, TValue>? loaded = Checkpoints?.ResumeFrom is null ? null : NewPass();
        return clock =>
        {
            Pass<TSource, TValue> pass = Interlocked.Exchange(ref loaded, null) ?? NewPass();
            pass.Begin(clock);
            return pass;
        };

        Pass<TSource, TValue> NewPass()
        {
            Pass<TSource, TValue> pass = Partitioning is null ? shape.NewPass(measure) : shape.NewPass(measure, new(Partitioning));
            return Checkpoints is null ? pass : new CheckpointPass<TSource, TValue>(pass, Checkpoints, header!);
        }
    }

    public WindowResult<TPosition, TValue> ToResult<TPosition, TValue>(in Emission<TValue> result) =>
        new(Show<TPosition>(result.Start), Show<TPosition>(result.End), result.Value)
        {
            LateItems = result.LateItems,
            EarlyItems = result.EarlyItems,
            IsPartial = result.IsPartial,
        };

    public WindowEstimate<TPosition> ToEstimate<TPosition>(in Emission<Estimate> result) =>
        new(Show<TPosition>(result.Start), Show<TPosition>(result.End), result.Value, result.LateItems)
        {
            EarlyItems = result.EarlyItems,
            IsPartial = result.IsPartial,
        };

    // Compiled for each of the two types of position, with no boxing.
    private TPosition Show<TPosition>(long position) =>
        typeof(TPosition) == typeof(long) ? (TPosition)(object)position : (TPosition)(object)Shape!.Show(position);
}
