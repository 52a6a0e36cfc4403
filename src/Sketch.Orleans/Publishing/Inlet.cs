namespace Sketch.Orleans.Publishing;

/// <summary>Puts the items of one <see cref="PublishRun{TSource}"/> into its backlog, until it is closed.</summary>
internal sealed class Inlet<TSource>(
    Destination to, Publication<TSource> measure, Func<TSource, DateTimeOffset> timestampOf, Progress progress)
{
    // Selectors run under this lock and not the backlog's, so a slow key selector holds up Close but not the sender.
    private readonly Lock _gate = new();

    public Backlog<TSource> Backlog { get; } = new(measure, to.Layout, to.Link.Clock);

    public void Add(TSource item)
    {
        lock (_gate)
        {
            DateTimeOffset time = timestampOf(item);
            if (measure.EntryOf(item) is { } entry && Backlog.Add(time, entry) == Intake.Closed)
            {
                progress.Drop("Its source gave an item after the pass had ended.");
            }
        }
    }

    /// <summary>Stops taking items, after waiting for an item that is being added.</summary>
    public void Close()
    {
        lock (_gate)
        {
            Backlog.SetClosed(true);
        }
    }
}
