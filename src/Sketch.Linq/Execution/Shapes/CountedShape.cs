namespace Sketch.Linq.Execution;

/// <summary>Steps of a fixed number of items or a fixed elapsed time, counted from the start of the pass.</summary>
/// <remarks>By the clock, a step's length is in ticks. If it is running, each result covers everything so far.</remarks>
internal sealed class CountedShape<TSource>(WindowSize size, bool byClock, bool isRunning) : Shape<TSource>(size)
{
    public override bool IsTimed => byClock;

    public bool IsPlainRunning => isRunning && !byClock && Size.Step == 1;

    public static CountedShape<TSource> Running(long every) => every > 0
        ? new(new(every, 1), byClock: false, isRunning: true)
        : throw new ArgumentOutOfRangeException(
            nameof(every), every, "every is the number of items between estimates, and must be 1 or more.");

    public static CountedShape<TSource> Running(TimeSpan period) =>
        new(new(WindowSize.CheckClockStep(period, nameof(period)).Ticks, 1), byClock: true, isRunning: true);

    public static CountedShape<TSource> Rolling(long size, long? step) =>
        new(WindowSize.OfItems(size, step), byClock: false, isRunning: false);

    public static CountedShape<TSource> Rolling(TimeSpan size, TimeSpan? step) =>
        new(WindowSize.OfClock(size, step), byClock: true, isRunning: false);

    public override string StoredName() => FormattableString.Invariant(
        $"{(isRunning ? "running" : $"rolling, {Size.Steps}")} steps of {Size.Step} {(byClock ? "ticks" : "items")}");

    public override void Admit<TValue>(Measure<TSource, TValue> measure)
    {
        if (!isRunning)
        {
            WindowCheck.RequireFit(measure, Size, itemsPerStep: byClock ? double.PositiveInfinity : Size.Step);
        }
    }

    public override Pass<TSource, TValue> NewPass<TValue>(Measure<TSource, TValue> measure, PartitionTable<TSource>? partitions = null)
    {
        Steps<TSource, TValue> steps = isRunning
            ? new RunningSteps<TSource, TValue>(measure)
            : new RollingSteps<TSource, TValue>(measure, Size.Steps);
        return WithOffsets<TValue>(
            byClock ? new StopwatchPass<TSource, TValue>(steps, Size) : new CountPass<TSource, TValue>(steps, Size), partitions);
    }
}
