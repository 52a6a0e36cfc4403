namespace Sketch.Linq.Clustering;

/// <summary>
/// The defaults and the time arithmetic that a cluster shares with local queries. The types of this namespace are the whole contract
/// between the two packages: a test fails if Sketch.Orleans uses any other internal type or member of Sketch.Linq.
/// </summary>
internal static class ClusterSupport
{
    public const double DefaultDelta = Defaults.Delta;
    public const double DefaultDistinctEpsilon = Defaults.DistinctEpsilon;
    public const double DefaultF2Epsilon = Defaults.F2Epsilon;

    /// <inheritdoc cref="CoarseClock"/>
    public static long CoarseNow => CoarseClock.Now;

    /// <summary>The <see cref="CoarseNow"/> up to which a time that was read at <paramref name="start"/> is surely still good.</summary>
    public static long CoarseDeadline(long start, TimeSpan goodFor) => CoarseClock.Deadline(start, goodFor.Ticks);

    /// <summary>The index of the step that holds an instant, counted from the Unix epoch.</summary>
    /// <remarks>The caller may have subtracted a huge retention. Such an instant is raised to fit a long, still before year 1.</remarks>
    public static long StepOf(Int128 utcTicks, long stepTicks) =>
        Calendar.Floor((long)Int128.Max(utcTicks - DateTimeOffset.UnixEpoch.UtcTicks, long.MinValue / 2), stepTicks);

    /// <inheritdoc cref="Calendar.StartOf"/>
    public static DateTimeOffset StartOf(long step, long stepTicks) => Calendar.StartOf(step, stepTicks, DateTimeOffset.UnixEpoch);

    public static string DescribeBytes(long bytes) => MemoryLimit.Describe(bytes);

    /// <summary>
    /// Gives one window for each step that overlaps a range of time, ending with that step. Before that, <paramref name="checkSteps"/>
    /// gets the number of steps, and must throw if they are too many to list.
    /// </summary>
    public static (DateTimeOffset Start, DateTimeOffset End)[] WindowsBetween(
        TimeWindows windows, DateTimeOffset start, DateTimeOffset end, Action<long> checkSteps)
    {
        StepGrid grid = windows.Grid;
        (long first, long last) = (grid.StepOf(start.UtcTicks), grid.StepOf(end.UtcTicks - 1));
        checkSteps(last - first + 1);
        return
        [
            .. from step in Enumerable.Range(0, (int)(last - first + 1)).Select(offset => first + offset).Where(grid.Exists)
               let opening = grid is CumulativeGrid totals ? totals.FirstStepOf(step) ?? first : step + 1 - windows.Steps
               select (grid.Show(grid.StartOf(opening)), grid.Show(grid.StartOf(step + 1))),
        ];
    }
}
