namespace Sketch.Orleans.Grains;

/// <summary>One shard of a name. It takes one call at a time, and only a write replaces its state, so a refusal changes nothing.</summary>
[GrainType(Type), SiloReleases.KnowsSummaries]
internal sealed partial class ShardGrain(IGrainContext context, IGrainFactory grains, ILogger<SketchCluster> logger) : IShardGrain
{
    public const string Type = "sketch.shard";

    private readonly INameGrain _name = grains.GetGrain<INameGrain>(ShardKey.NameOf(context.GrainId));
    private readonly ShardStore _store = new(context.ActivationServices, context.GrainId);
    private Definition? _definition;
    private bool _isInUse;

    private ShardRanges Ranges => field ??= new(_store, logger);

    private SiloClock Clock => Service<SiloClock>();

    public async Task<Reply> BeginAsync(Definition definition, bool onlyTicket = false) => onlyTicket
        ? new(Outcome.Ready, (await _store.GetAsync())?.Ledger.Position ?? 0)
        : await AnswerAsync(definition, (state, _) => Task.FromResult(new Reply(Outcome.Ready, state.Ledger.Position)));

    public Task<Reply> PublishAsync(Definition definition, Batch batch, Witness? witness = null) =>
        AnswerAsync(definition, async (state, add) =>
            new Reply(await StoreAsync(definition, add, state, batch, Clock.LimitsOf(definition.Layout, state, witness))));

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

        if (!_isInUse)
        {
            context.Leave();
        }

        return false;
    }

    public async Task<bool> ClearAsync()
    {
        _definition = null;
        bool hasMore = await _name.IsClosedAsync()
            ? await _store.ClearAsync()
            : throw new IOException("The deletion was cut short. Delete again.");
        if (!hasMore)
        {
            context.Leave();
        }

        return hasMore;
    }

    // If the summary of all time would outgrow its record, it is set aside as a volume, and the batch begins the next volume.
    private static ShardState WithAllTime(Definition definition, Adder add, ShardState state, Tally batch)
    {
        Tally sum = definition.DropsAllTime
            ? new(checked(state.AllTime.Items + batch.Items), definition.EmptySketch)
            : add([state.AllTime, batch]);
        return definition.HoldsSummaries() && sum.IsTooLarge()
            ? state with { AllTime = new(sum.Items, batch.Sketch), Volumes = state.Volumes + 1 }
            : state with { AllTime = sum };
    }

    private T Service<T>() => context.ActivationServices.GetService<T>()
        ?? throw new OrleansConfigurationException("A silo has not called AddSketchCluster. Call it on every silo.");

    private Adder AdderOf(Definition definition) => Service<SketchCluster>().Link.Measures.AdderOf(definition);

    private Task SaveDropsAsync(ShardState state) => _store.HasUnsavedDrops ? _store.CommitAsync(state, state) : Task.CompletedTask;

    private async Task<Reply> AnswerAsync(Definition offered, Func<ShardState, Adder, Task<Reply>> answer)
    {
        // The cached definition is trusted only after a successful call, and while the shard has a stored record. In any other case the
        // name may have been deleted meanwhile, so the name's grain is asked again.
        Definition? definition = _definition;
        _definition = null;
        _isInUse = true;
        try
        {
            ShardState? state = await _store.GetAsync();
            if (definition is null || state is null)
            {
                // Describing decodes the bytes, and so throws before damaged ones can become the name's definition.
                offered.DescribeMeasure();
                definition = await _name.DefineAsync(offered);
            }

            definition.Admit(offered);
            Reply reply = await answer(state ?? ShardState.New(definition), AdderOf(definition));
            _definition = definition;
            return reply;
        }
        catch (Exception error) when (Tally.IsRefusal(error))
        {
            // An ArgumentException's message ends with the name of a merge's parameter, which means nothing to a publisher.
            return new(Outcome.Refused, Reason: error.Message.Split(" (Parameter '")[0]) { KnowsSummaries = true };
        }
        catch (IOException)
        {
            // The cached state may be stale, as after a restore, so the next call must read storage again.
            _store.Forget();
            throw;
        }
    }

    private async Task<Outcome> StoreAsync(Definition definition, Adder add, ShardState state, Batch batch, Limits limits)
    {
        Outcome stored = limits.Readable <= batch.Bucket && batch.Bucket <= limits.Last ? Outcome.Stored : Outcome.StoredInAllTime;
        bool? isStored = state.Ledger.Holds(batch.Stamp);
        if (isStored is not false)
        {
            return isStored is null ? Outcome.Forgotten : stored;
        }

        state = await _store.DropAsync(state, limits.Kept);
        ShardState next = WithAllTime(definition, add, state, batch.Tally) with { Ledger = state.Ledger.With(batch.Stamp) };
        if (batch.Bucket is long bucket && bucket <= limits.Last)
        {
            Tally[] before = bucket >= limits.Kept && state.Buckets.Contains(bucket) ? [await _store.ReadAsync(state, bucket)] : [];
            next = bucket < limits.Kept ? next.Expiring(bucket) : next.Opening(bucket, add([.. before, batch.Tally]));
        }

        if (next.LargestSummary > Tally.MostBytes)
        {
            return Outcome.TooLarge;
        }

        await _store.CommitAsync(state, next);
        await Ranges.CloseBlockAsync(add, state, next);
        return stored;
    }
}
