namespace Sketch.Linq.Execution;

/// <summary>
/// One enumeration of a query, or one subscription to it: a pass, and a checkpointer if the query has checkpoints. The drivers of all three
/// kinds of source call this class, which tells the checkpointer of every change to the pass.
/// </summary>
internal sealed class QueryRun<TSource, TValue>(Pass<TSource, TValue> pass)
{
    private readonly Pass<TSource, TValue> _pass = pass;

    /// <exception cref="InvalidDataException">The bytes to resume from are damaged, or are those of another query.</exception>
    public QueryRun(Pass<TSource, TValue> pass, Checkpoints<TSource> checkpoints, StateHeader header)
        : this(pass)
    {
        Checkpointer = new(checkpoints, (items, lastItem) =>
            new(header.Write(Write), items, lastItem, StoredPartitions.OffsetsOf(pass.Partitions?.All ?? [])));
        if (checkpoints.ResumeFrom is byte[] bytes)
        {
            header.Load(bytes, Load);
        }
    }

    public Checkpointer<TSource>? Checkpointer { get; }

    /// <inheritdoc cref="Pass{TSource, TValue}.Due"/>
    public TimeSpan Due => Checkpointer is null ? _pass.Due : Clock.Earlier(_pass.Due, Checkpointer.Due);

    public void Begin(Clock clock) => _pass.Begin(clock);

    public void Advance(Moment now, bool isIdle)
    {
        _pass.Advance(now, isIdle);
        Checkpointer?.Advance(now.Elapsed);
    }

    /// <returns>Whether results or a checkpoint may be waiting.</returns>
    public bool Add(TSource item) => Checkpointer is null ? _pass.Add(item) : AddAndNote(item, Checkpointer);

    public bool TryTake(out Emission<TValue> result) =>
        Checkpointer is null ? _pass.TryTake(out result) : TakeAndNote(out result, Checkpointer);

    /// <summary>Saves a checkpoint if one is due. Call it when no result is waiting.</summary>
    public Task SaveIfDueAsync() => Checkpointer is { IsDue: true } ? SaveAsync(Checkpointer) : Task.CompletedTask;

    /// <summary>Saves the last checkpoint, however the query stops.</summary>
    /// <param name="isResultHeld">Whether the consumer stopped while it had a result. The resumed query then gives it again.</param>
    /// <param name="uncounted">The item, if any, that was taken from the source but is waiting for the results before it.</param>
    public Task StopAsync(bool isResultHeld, TSource[] uncounted)
    {
        if (Checkpointer is null or { State: SaveState.Closed })
        {
            return Task.CompletedTask;
        }

        if (isResultHeld)
        {
            _pass.Untake();
        }

        Array.ForEach(uncounted, item => Add(item));
        return Checkpointer.SaveAsync();
    }

    /// <summary>Releases the unfinished windows. No checkpoint may follow, or a resumed query would treat them as finished.</summary>
    public void Complete()
    {
        Checkpointer?.Close();
        _pass.Complete();
    }

    private bool AddAndNote(TSource item, Checkpointer<TSource> checkpointer)
    {
        try
        {
            long? repeats = _pass.Partitions?.Repeats;
            bool hasResults = _pass.Add(item);
            if (repeats == _pass.Partitions?.Repeats)
            {
                checkpointer.NoteItem(item);
            }

            return hasResults || checkpointer.IsDue;
        }
        catch
        {
            checkpointer.Close();
            throw;
        }
    }

    private bool TakeAndNote(out Emission<TValue> result, Checkpointer<TSource> checkpointer)
    {
        try
        {
            bool takes = _pass.TryTake(out result);
            if (takes)
            {
                checkpointer.NoteChange();
            }

            return takes;
        }
        catch
        {
            checkpointer.Close();
            throw;
        }
    }

    private async Task SaveAsync(Checkpointer<TSource> checkpointer)
    {
        await checkpointer.SaveAsync();
        _pass.NoteHeldBack();
    }

    private void Write(StateWriter writer)
    {
        writer.Number(Checkpointer!.Items);
        _pass.Write(writer);
    }

    private void Load(ref StateReader reader)
    {
        Checkpointer!.Items = reader.Number("number of items");
        if (_pass.Partitions is not { HasOffsets: true } && StoredPartitions.OffsetsOf(StoredPartitions.Read(reader)).Count > 0)
        {
            throw new InvalidDataException(
                "The checkpoint holds offsets, and this query would lose them and count items twice. " +
                "Call Partitioned with an offsetSelector, or start without it.");
        }

        _pass.Load(ref reader);
    }
}
