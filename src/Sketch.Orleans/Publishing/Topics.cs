using System.Collections.Concurrent;

namespace Sketch.Orleans.Publishing;

/// <summary>The names of a long-lived publisher that have unsent items, by group. Its own name has the empty group.</summary>
internal sealed class Topics<TSource>(
    Destination to, Origin origin, Progress progress, Budget budget, int stripes, Func<Backlog<TSource>> newBacklog)
{
    // A topic with this many items in one send gets a backlog for each processor, as its writers may be contending for the lock.
    private const int Busy = 10_000;

    private readonly ConcurrentDictionary<string, Topic<TSource>> _byGroup = new(StringComparer.Ordinal);
    private readonly Lock _gate = new();
    private volatile Topic<TSource>? _own;
    private volatile bool _isStopped;

    public Topic<TSource>[] All => [.. _byGroup.Select(pair => pair.Value)];

    public void Add(string group, DateTimeOffset time, Entry<TSource> entry)
    {
        Topic<TSource>? topic = group.Length == 0 ? _own : _byGroup.TryGetValue(group, out Topic<TSource>? known) ? known : null;
        Intake intake = _isStopped || topic is null ? Intake.Closed : topic.Add(time, entry);

        // The sender closes a topic briefly to see whether it is idle. Spin until it is reopened, or removed so that Open makes another.
        for (SpinWait spin = default; intake == Intake.Closed && !_isStopped; spin.SpinOnce(sleep1Threshold: -1))
        {
            if ((intake = Open(group)?.Add(time, entry) ?? Intake.Full) != Intake.Closed)
            {
                break;
            }
        }

        if (intake != Intake.Taken)
        {
            progress.Drop(_isStopped
                ? "Its host has stopped. Register the services that add items after AddSketchCluster, so that they stop first."
                : "Its unsent sketches have reached MaxBacklogBytes. Check that the cluster is up, or raise the limit.");
        }
    }

    /// <summary>Finds or makes a group's topic. It gives null if the budget has no room for one, or the publisher has stopped.</summary>
    public Topic<TSource>? Open(string group)
    {
        string name = group.Length == 0 ? to.Name : $"{to.Name}/{group}";
        ClusterLink.CheckName(name, nameof(group));
        lock (_gate)
        {
            if (!_byGroup.TryGetValue(group, out Topic<TSource>? topic) && !_isStopped && budget.TryTake(Budget.BytesPerName))
            {
                topic = new(group, newBacklog, backlog => new(to.Link, name, origin, backlog, progress));
                if (group.Length == 0)
                {
                    topic.Spread(stripes);
                    _own = topic;
                }

                _byGroup[group] = topic;
            }

            return topic;
        }
    }

    /// <summary>Sends a topic's items, and then removes the topic if it is idle. If the cluster refuses it, its items are lost.</summary>
    public async Task SendAsync(Topic<TSource> topic, bool mustDefine, CancellationToken token)
    {
        try
        {
            long items = topic.Sender.Pending;
            await (mustDefine ? topic.Sender.BeginAsync(token) : Task.CompletedTask);
            await topic.Sender.SendAsync(token);
            if (items >= Busy)
            {
                topic.Spread(stripes);
            }
            else if (topic != _own && topic.TryClose(keepUnsent: true))
            {
                Remove(topic);
            }
        }
        catch (PublishException refusal)
        {
            // Later items start afresh, so the publisher recovers once the name is deleted or the silos are put right.
            Abandon([topic], refusal.Message, isRefusal: true);
        }
    }

    public void Stop()
    {
        lock (_gate)
        {
            _isStopped = true;
        }
    }

    public void Abandon(Topic<TSource>[] topics, string reason, bool isRefusal = false)
    {
        long items = 0;
        foreach (Topic<TSource> topic in topics)
        {
            topic.TryClose(keepUnsent: false);
            Remove(topic);
            items += topic.Sender.Pending;
        }

        if (items > 0 || isRefusal)
        {
            progress.GiveUp(items, reason);
            to.Link.Logger.Discarded(reason, items);
        }
    }

    private void Remove(Topic<TSource> topic)
    {
        if (_byGroup.TryRemove(new(topic.Group, topic)))
        {
            budget.Give(Budget.BytesPerName);
        }
    }
}
