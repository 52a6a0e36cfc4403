namespace Sketch.Orleans.Publishing;

/// <summary>
/// One name of a long-lived publisher. A busy name has a backlog for each processor, so that writers seldom wait for each other. Any thread
/// may call <see cref="Add"/>, but only one thread at a time may call the other methods.
/// </summary>
internal sealed class Topic<TSource> : IBacklog
{
    private readonly Func<Backlog<TSource>> _newBacklog;
    private volatile Backlog<TSource>[] _stripes;

    public Topic(string group, Func<Backlog<TSource>> newBacklog, Func<IBacklog, Sender> newSender)
    {
        Group = group;
        _newBacklog = newBacklog;
        _stripes = [newBacklog()];
        Sender = newSender(this);
    }

    public string Group { get; }

    public Sender Sender { get; }

    public long Items => _stripes.Sum(stripe => stripe.Items);

    public Intake Add(DateTimeOffset time, Entry<TSource> entry)
    {
        Backlog<TSource>[] stripes = _stripes;
        return stripes[stripes.Length == 1 ? 0 : (uint)Thread.GetCurrentProcessorId() % (uint)stripes.Length].Add(time, entry);
    }

    public void Spread(int stripes) =>
        _stripes = [.. _stripes, .. Enumerable.Range(0, stripes - _stripes.Length).Select(_ => _newBacklog())];

    public long?[] Waiting() => [.. _stripes.SelectMany(stripe => stripe.Waiting()).Distinct().Order()];

    public Tally? Take(long? bucket) => _stripes.Select(stripe => stripe.Remove(bucket)).OfType<Unsent<TSource>>()
        .Aggregate((Unsent<TSource>?)null, (sum, part) => sum?.Merge(part) ?? part)?.Freeze();

    public void Release() => Array.ForEach(_stripes, stripe => stripe.Release());

    /// <summary>Stops taking items and frees their memory. With <paramref name="keepUnsent"/>, it stays open if any are unsent.</summary>
    public bool TryClose(bool keepUnsent)
    {
        Array.ForEach(_stripes, stripe => stripe.SetClosed(true));
        bool closes = !keepUnsent || Sender.Pending == 0;
        Array.ForEach(_stripes, closes ? stripe => stripe.Clear() : stripe => stripe.SetClosed(false));
        return closes;
    }
}
