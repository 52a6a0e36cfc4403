namespace Sketch.Orleans;

/// <summary>A pass was cancelled. It stopped cleanly if <see cref="UnconfirmedItems"/> is 0.</summary>
public sealed class PublishCanceledException : OperationCanceledException
{
    internal PublishCanceledException(string name, PublishReport report, long unconfirmed, Exception? cause, CancellationToken token)
        : base(
            string.Create(
                CultureInfo.InvariantCulture,
                $"Publishing to '{name}' was cancelled, with {report.Items:N0} items stored and {unconfirmed:N0} unconfirmed."),
            cause,
            token)
    {
        Report = report;
        UnconfirmedItems = unconfirmed;
    }

    /// <inheritdoc cref="PublishException.Report"/>
    public PublishReport Report { get; }

    /// <inheritdoc cref="PublishException.UnconfirmedItems"/>
    public long UnconfirmedItems { get; }
}
