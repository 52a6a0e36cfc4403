namespace Sketch.Linq;

public sealed partial record TimeWindows
{
    internal const int MostEmptyWindows = 100_000;

    /// <summary>Gets how far an item may lag behind event time and still be counted in its own window. The default is 0.</summary>
    /// <remarks>
    /// <see cref="Timeout.InfiniteTimeSpan"/> accepts items in any order: the windows are emitted in order when the source ends, and up to
    /// a million steps may have items. Any other lateness counts towards the limit of a million steps.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">The value is negative, and not infinite.</exception>
    public TimeSpan AllowedLateness
    {
        get;
        init => field = Require(
            value, value >= TimeSpan.Zero || value == Timeout.InfiniteTimeSpan, "zero or more, or Timeout.InfiniteTimeSpan");
    }

    /// <summary>Gets how far ahead of the clock a timestamp may be and still advance event time. The default is 5 minutes.</summary>
    /// <remarks>
    /// An item that is further ahead is held in its own step until event time gets there. At most 1,000 steps are held: items for other
    /// future steps are only counted as early. Null turns this guard off.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">The value is negative.</exception>
    public TimeSpan? MaxAhead
    {
        get;
        init => field = Require(value, !(value < TimeSpan.Zero), "zero or more, or null to trust every timestamp");
    } = TimeSpan.FromMinutes(5);

    /// <summary>Gets how long the source may be silent before event time advances with the clock. Async and Rx only.</summary>
    /// <remarks>Event time is then the latest timestamp plus the silence, so windows still close. By default it stands still.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The value is less than a millisecond.</exception>
    public TimeSpan? IdleTimeout
    {
        get;
        init => field = Require(value, !(value < WindowSize.ShortestClockStep), "a millisecond or more, or null for none");
    }

    /// <summary>Gets how often the unfinished window is emitted too, marked as partial. Async and Rx only.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is less than a millisecond.</exception>
    public TimeSpan? ReportEvery
    {
        get;
        init => field = Require(value, !(value < WindowSize.ShortestClockStep), "a millisecond or more, or null for no reports");
    }

    /// <summary>Gets whether windows without items are emitted too, as a chart needs. One jump in time gives at most 100,000.</summary>
    public bool IncludeEmpty { get; init; }

    /// <summary>Whether the first empty window of each gap is emitted, as in the overloads that take a size and a step.</summary>
    internal bool MarksGaps { get; init; }

    internal int EmptyWindows => IncludeEmpty ? MostEmptyWindows : MarksGaps ? 1 : 0;

    internal bool TakesAnyOrder => AllowedLateness == Timeout.InfiniteTimeSpan;

    /// <summary>Throws for settings that make no sense when items are timed by their arrival instead of by a timestamp.</summary>
    internal void RequireFitForClock()
    {
        const string NoTimestamps = "is for event time, and by the clock no item is late and time never stands still. Unset it";
        Forbid(AllowedLateness != TimeSpan.Zero, nameof(AllowedLateness), NoTimestamps);
        Forbid(IdleTimeout is not null, nameof(IdleTimeout), NoTimestamps);
        Forbid(Grid.Length < WindowSize.ShortestClockStep.Ticks, "The step", "must be a millisecond or more by the clock");
    }

    [SuppressMessage("Usage", "CA2208", Justification = "It names the public method's parameter.")]
    internal static void Forbid(bool isWrong, string setting, string reason)
    {
        if (isWrong)
        {
            throw new ArgumentException($"{setting} {reason}.", "windows");
        }
    }

    private static T Require<T>(T value, bool isValid, string rule, [CallerMemberName] string setting = "") =>
        isValid ? value : throw new ArgumentOutOfRangeException(setting, value, $"{setting} must be {rule}.");
}
