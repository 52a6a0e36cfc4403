namespace Sketch.Orleans;

/// <summary>The package's log messages.</summary>
internal static partial class Log
{
    /// <summary>The first line of a message. Orleans puts stack traces into some, which would flood the log during an outage.</summary>
    public static string Brief(this Exception error) => error.Message.Split('\n', 2)[0].TrimEnd();

    [LoggerMessage(1, LogLevel.Warning, "Could not publish to '{Name}', and will try again: {Cause}")]
    public static partial void WillRetry(this ILogger logger, string name, string cause);

    [LoggerMessage(2, LogLevel.Error, "Publishing to '{Name}' has stopped. {Reason}")]
    public static partial void Refused(this ILogger logger, string name, string reason);

    [LoggerMessage(
        3, LogLevel.Error, "{Items} items may be missing from '{Name}': the cluster has forgotten whether it stored their batch.")]
    public static partial void Forgotten(this ILogger logger, string name, long items);

    [LoggerMessage(4, LogLevel.Error, "Publishing to '{Name}' ended with {Items} items that the cluster has not confirmed.")]
    public static partial void Unconfirmed(this ILogger logger, string name, long items);

    [LoggerMessage(5, LogLevel.Warning, "{Items} items of '{Name}' are outside its retention, and count towards all time only.")]
    public static partial void AllTimeOnly(this ILogger logger, string name, long items);

    [LoggerMessage(6, LogLevel.Warning, "Could not read '{Name}', and skipped a step: {Cause}")]
    public static partial void SkippedStep(this ILogger logger, string name, string cause);

    [LoggerMessage(7, LogLevel.Warning, "Could not reach the cluster, and will try again: {Cause}")]
    public static partial void WillReconnect(this ILogger logger, string cause);

    [LoggerMessage(8, LogLevel.Error, "The publisher of '{Name}' is dropping items, {Items} so far. {Reason}")]
    public static partial void Dropping(this ILogger logger, string name, long items, string reason);

    [LoggerMessage(9, LogLevel.Error, "{Reason} The publisher has given up on {Items} items.")]
    public static partial void Discarded(this ILogger logger, string reason, long items);

    [LoggerMessage(10, LogLevel.Warning, "{Difference} Buckets are deleted only when two clocks agree. Set the wrong one right.")]
    public static partial void ClocksDiffer(this ILogger logger, string difference);

    [LoggerMessage(11, LogLevel.Warning, "Could not {Chore}, which is left for later: {Cause}")]
    public static partial void Postponed(this ILogger logger, string chore, string cause);

    [LoggerMessage(
        12, LogLevel.Warning,
        "This release of Orleans starts its client in an unknown way, so the host can't start while the cluster is away. " +
        "Update Sketch.Orleans.")]
    public static partial void UnknownClientStart(this ILogger logger);
}
