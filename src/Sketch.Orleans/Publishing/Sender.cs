namespace Sketch.Orleans.Publishing;

/// <summary>
/// Carries one name's backlog to one shard, a batch at a time. A <see cref="PublishException"/> is a refusal, and final. After any
/// other exception, the next call goes on with the same batch.
/// </summary>
internal sealed class Sender(ClusterLink link, string name, Origin origin, IBacklog backlog, Progress progress)
{
    private Batch? _unanswered;
    private long _answered;

    /// <summary>The items that are waiting or under way.</summary>
    public long Pending => Math.Max(0, backlog.Items - Volatile.Read(ref _answered));

    /// <summary>Defines the name if it is new.</summary>
    public Task BeginAsync(CancellationToken token) => CallAsync(shard => shard.BeginAsync(origin.Definition), token);

    /// <summary>Sends all that was in the backlog at the call.</summary>
    public async Task SendAsync(CancellationToken token)
    {
        await FinishAsync(token);
        foreach (long? bucket in backlog.Waiting())
        {
            // Get the ticket before taking the bucket, so that during an outage new items still join the bucket's sketch.
            long ticket = await TicketAsync(token);
            _unanswered = Take(bucket) is Tally tally ? new(origin.Stamp(ticket), bucket, tally) : null;
            await FinishAsync(token);
        }
    }

    private async Task<long> TicketAsync(CancellationToken token) =>
        (await CallAsync(shard => shard.BeginAsync(origin.Definition, onlyTicket: true), token)).Ticket;

    private Tally? Take(long? bucket)
    {
        try
        {
            return backlog.Take(bucket);
        }
        catch (Exception error)
        {
            // The cause is an overflow, or a user's own merge or format. The items have left the backlog, so they can't be retried.
            throw new PublishException($"The items of '{name}' can't be sent. {error.Message}", error);
        }
    }

    private async Task FinishAsync(CancellationToken token)
    {
        while (_unanswered is Batch batch)
        {
            Outcome outcome = origin.Definition.HoldsSummaries() && batch.Tally.IsTooLarge()
                ? Outcome.TooLarge
                : (await CallAsync(shard => shard.PublishAsync(origin.Definition, batch, link.Witness()), token)).Outcome;
            if (outcome == Outcome.TooLarge)
            {
                string reason = $"A bucket of '{name}' would take more than {Tally.MostBytes >> 20} MiB in one shard. " +
                    "Use a shorter Bucket or fewer groups, or a measure of fixed size such as EstimateTopGroups.";
                link.Logger.Discarded(reason, batch.Tally.Items);
                progress.GiveUp(batch.Tally.Items, reason);
            }
            else if (outcome != Outcome.Forgotten)
            {
                Confirm(batch.Tally, outcome);
            }
            else if (origin.IsIdempotent)
            {
                _unanswered = batch with { Stamp = origin.Stamp(await TicketAsync(token)) };
                continue;
            }
            else
            {
                // Sending it under a new ticket might count it twice.
                link.Logger.Forgotten(name, batch.Tally.Items);
                progress.GiveUp(batch.Tally.Items, string.Create(
                    CultureInfo.InvariantCulture,
                    $"This publisher was out of touch while {Ledger.Capacity:N0} others wrote to its shard of '{name}', which then " +
                    $"forgot whether it had stored a batch. Use more Shards, or fewer and longer passes."));
            }

            Interlocked.Add(ref _answered, batch.Tally.Items);
            _unanswered = null;
        }

        backlog.Release();
    }

    private void Confirm(Tally tally, Outcome outcome)
    {
        long allTimeOnly = outcome == Outcome.StoredInAllTime ? tally.Items : 0;
        if (allTimeOnly > 0)
        {
            link.Logger.AllTimeOnly(name, allTimeOnly);
        }

        progress.Confirm(tally.Items, allTimeOnly, tally.Sketch?.Length ?? sizeof(long));
    }

    private async Task<Reply> CallAsync(Func<IShardGrain, Task<Reply>> call, CancellationToken token)
    {
        try
        {
            bool summaries = origin.Definition.HoldsSummaries();
            Reply reply = await call(link.Reach(summaries).Shard(name, origin.Shard)).WaitAsync(token);
            return reply.Outcome != Outcome.Refused ? reply
                : summaries && !reply.KnowsSummaries ? throw SiloReleases.TooOld("1.1")
                : throw new PublishException($"The estimate '{name}' refused this publisher. {reply.Reason} " +
                    "Publish with the name's own settings, or to a new name.");
        }
        catch (Exception error) when (!token.IsCancellationRequested)
        {
            progress.CountFailure();
            if (error is OrleansConfigurationException)
            {
                throw new PublishException($"Nothing can be published to '{name}'. {error.Message}", error);
            }

            throw;
        }
    }
}
