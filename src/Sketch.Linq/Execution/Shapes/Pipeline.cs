namespace Sketch.Linq.Execution;

/// <summary>
/// All that the user has said of a query so far, such as <c>Rolling(…).Checkpoint(…)</c>, except for its measure. The source, the
/// clock and the grouping are plain objects here, so that one record serves all kinds of query. The type of the public <c>EstimateQuery</c>
/// around it says what they really are.
/// </summary>
/// <param name="Source">The items.</param>
/// <param name="Shape">The steps, or null for one result at the end.</param>
/// <param name="Clock">The user's time provider or scheduler, if any.</param>
internal sealed record Pipeline<TSource>(object Source, Shape<TSource>? Shape, object? Clock = null)
{
    public object Source { get; } = Source ?? throw new ArgumentNullException("source");

    public object? Grouping { get; init; }

    public Checkpoints<TSource>? Checkpoints { get; init; }

    public Partitioning<TSource>? Partitioning { get; init; }

    public CancellationToken Token { get; init; }

    public bool IsTimed => Shape!.IsTimed || Checkpoints?.EveryTime < Calendars.Clock.Never;

    /// <summary>Whether this is a plain <c>Running()</c>, which has no steps to keep track of, and so needs no pass.</summary>
    public bool ReadsAfterEachItem =>
        this is { Shape: CountedShape<TSource> { IsPlainRunning: true }, Checkpoints: null, Partitioning: null };

    public Pipeline<TSource> By<TGroup>(
        Func<TSource, TGroup> groupSelector, IEqualityComparer<TGroup>? comparer, GroupOptions<TGroup>? options) =>
        this with { Grouping = new Grouping<TSource, TGroup>(groupSelector, comparer, options) };

    public Measure<TSource, IReadOnlyDictionary<TGroup, TValue>> Grouped<TGroup, TValue>(Measure<TSource, TValue> measure) =>
        ((Grouping<TSource, TGroup>)Grouping!).Of(measure);

    /// <summary>Checks the measure and any checkpoint now, so that a mistake throws at the user's call.</summary>
    /// <returns>A function that starts a run.</returns>
    public Func<Clock, QueryRun<TSource, TValue>> Prepare<TValue>(Measure<TSource, TValue> measure)
    {
        Shape<TSource> shape = Shape!;
        shape.Admit(measure);
        StateHeader? header = Checkpoints is null ? null : new(shape.StoredName(), shape.Grid, measure.Outline());

        // Loading is the only way to check the bytes, so the first run takes over what is loaded here.
        QueryRun<TSource, TValue>? loaded = Checkpoints?.ResumeFrom is null ? null : NewRun();
        return clock =>
        {
            QueryRun<TSource, TValue> run = Interlocked.Exchange(ref loaded, null) ?? NewRun();
            run.Begin(clock);
            return run;
        };

        QueryRun<TSource, TValue> NewRun()
        {
            Pass<TSource, TValue> pass = shape.NewPass(measure, Partitioning is null ? null : new(Partitioning));
            return Checkpoints is null ? new(pass) : new(pass, Checkpoints, header!);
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

    // A position is a long or a DateTimeOffset. The JIT compiles this for each of them, and removes the boxing.
    private TPosition Show<TPosition>(long position) =>
        typeof(TPosition) == typeof(long) ? (TPosition)(object)position : (TPosition)(object)Shape!.Show(position);
}
