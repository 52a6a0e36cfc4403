using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Grains;

/// <summary>Takes one call at a time. Its state is immutable and replaced only by a write, so a refusal changes nothing.</summary>
[GrainType("sketch.shard")]
internal sealed partial class ShardGrain : IShardGrain
{
    private readonly IGrainContext _context;
    private readonly INameGrain _name;
    private readonly ILogger _logger;
    private readonly ShardStore _store;
    private readonly ShardRanges _ranges;
    private Definition? _definition;
    private bool _isInUse;

    public ShardGrain(IGrainContext context, IGrainFactory grains, ILogger<SketchCluster> logger)
    {
        (_context, _logger) = (context, logger);
        _name = grains.GetGrain<INameGrain>(ShardKey.NameOf(context.GrainId));
        _store = new(context.ActivationServices, context.GrainId);
        _ranges = new(_store, logger);
    }

    private SiloClock Clock => _context.ActivationServices.GetService<SiloClock>()
        ?? throw new OrleansConfigurationException("A silo has not called AddSketchCluster. Call it on every silo.");

    public Task<Reply> BeginAsync(Definition definition) =>
        AnswerAsync(definition, state => Task.FromResult(new Reply(Outcome.Ready, state.Ledger.Position)));

    public Task<Reply> PublishAsync(Definition definition, Batch batch, Witness? witness = null) => AnswerAsync(
        definition, async state => new Reply(await StoreAsync(state, batch, Clock.LimitsOf(definition.Layout, state, witness))));

    public async Task<bool> SweepAsync(Definition definition, Witness witness)
    {
        if (await _store.ReadAsync() is ShardState state)
        {
            ShardState swept = await _store.DropAsync(state, Clock.LimitsOf(definition.Layout, state, witness).Kept);
            if (swept.Buckets.Length < state.Buckets.Length)
            {
                return true;
            }

            await SaveDropsAsync(state);
        }

        // Or a sweep would fill the silos' memory with every abandoned name.
        if (!_isInUse)
        {
            _context.Deactivate(new(DeactivationReasonCode.ApplicationRequested, "It was only swept."));
        }

        return false;
    }

    public async Task<bool> ClearAsync()
    {
        _definition = null;
        return await _name.IsClosedAsync() ? await _store.ClearAsync() : throw new IOException("The deletion was cut short. Delete again.");
    }

    private Task SaveDropsAsync(ShardState state) => _store.HasUnsavedDrops ? _store.CommitAsync(state, state) : Task.CompletedTask;

    private async Task<Reply> AnswerAsync(Definition offered, Func<ShardState, Task<Reply>> answer)
    {
        // It is known again only after a success, and with a stored record: otherwise the name may have been deleted meanwhile.
        (Definition? definition, _definition, _isInUse) = (_definition, null, true);
        try
        {
            ShardState? state = await _store.GetAsync();
            if (definition is null || state is null)
            {
                // Damaged bytes must not become the definition.
                offered.Nothing().Read();
                definition = await _name.DefineAsync(offered);
            }

            definition.Admit(offered);
            Reply reply = await answer(state ?? ShardState.New(definition));
            _definition = definition;
            return reply;
        }
        catch (Exception error) when (Tally.IsRefusal(error))
        {
            // The parameter of a merge means nothing to a publisher.
            return new(Outcome.Refused, Reason: error.Message.Split(" (Parameter '")[0]);
        }
    }

    private async Task<Outcome> StoreAsync(ShardState state, Batch batch, Limits limits)
    {
        Outcome stored = limits.Readable <= batch.Bucket && batch.Bucket <= limits.Last ? Outcome.Stored : Outcome.StoredInAllTime;
        if (state.Ledger.Holds(batch.Stamp) is not bool isStored)
        {
            return Outcome.Forgotten;
        }

        if (isStored)
        {
            return stored;
        }

        Tally allTime = state.AllTime.Plus(batch.Tally);
        state = await _store.DropAsync(state, limits.Kept);
        ShardState next = state with { Ledger = state.Ledger.With(batch.Stamp), AllTime = allTime };
        if (batch.Bucket is long bucket && bucket <= limits.Last)
        {
            Tally? before = bucket >= limits.Kept && state.Buckets.Contains(bucket) ? await _store.ReadAsync(state, bucket) : null;
            next = bucket < limits.Kept ? next.Expiring(bucket) : next.Opening(bucket, before?.Plus(batch.Tally) ?? batch.Tally);
        }

        await _store.CommitAsync(state, next);
        await _ranges.CloseBlockAsync(state, next);
        return stored;
    }
}
