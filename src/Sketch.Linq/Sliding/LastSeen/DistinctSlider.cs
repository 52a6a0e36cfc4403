namespace Sketch.Linq.Sliding;

/// <summary>Slides the default distinct sketch: exactly while the window has few keys, and otherwise by its registers.</summary>
internal sealed class DistinctSlider(DistinctPlan plan) : Slider<DistinctCounter>, IHasTotal<DistinctCounter>, ITakesHashes
{
    private readonly RecentKeys _keys = new(plan.ExactLimit);

    // These exist from when the keys pass the limit until they are down to half of it. The counter is a view of the registers.
    private LastSeenRegisters? _cells;
    private DistinctCounter? _dense;

    /// <summary>The number of keys in the window, if they are few enough to be counted exactly.</summary>
    public int? ExactCount => _keys.Count <= plan.ExactLimit ? _keys.Count : null;

    public DistinctCounter Total
    {
        get
        {
            if (ExactCount is null)
            {
                return _dense ??= new(plan, _cells!.Registers);
            }

            DistinctCounter exact = plan.Create();
            CopyTo(exact, StepNumber.None);
            return exact;
        }
    }

    public void Push(long step, ReadOnlySpan<ulong> hashes)
    {
        // The registers are first built from the keys, so those must pass the limit in pieces that are too small to make them forget any.
        for (int length; _cells is null && !hashes.IsEmpty; hashes = hashes[length..])
        {
            length = Math.Min(hashes.Length, plan.ExactLimit / 2);
            _keys.Push(step, hashes[..length]);
            _cells = ExactCount is null ? CellsOfKeys(step) : null;
        }

        _keys.Push(step, hashes);
        _cells?.Push(step, hashes);
    }

    public override void Push(long step, DistinctCounter state)
    {
        if (state.IsDense)
        {
            (_cells ??= CellsOfKeys(step)).Push(step, state.Dense);
            _keys.PushMany(step);
            return;
        }

        Span<ulong> hashes = stackalloc ulong[HashBlock.Length];
        for (int slot = 0, count; (count = state.Table.CopyEntries(ref slot, hashes, weights: [])) > 0;)
        {
            Push(step, hashes[..count]);
        }
    }

    public override void DropBefore(long step)
    {
        _keys.DropBefore(step);
        if (_cells is not null && _keys.Count < plan.ExactLimit / 2)
        {
            _cells = null;
            _dense = null;
        }

        _cells?.DropBefore(step);
    }

    public override void CopyTo(DistinctCounter total, long firstStep)
    {
        if (_keys.ManyThrough != StepNumber.None && _keys.ManyThrough >= firstStep)
        {
            _cells!.CopyTo(total.Dense ?? total.BecomeDense(), firstStep);
            return;
        }

        foreach ((ulong hash, long step) in _keys.Entries)
        {
            if (step >= firstStep)
            {
                total.Add(hash);
            }
        }
    }

    // While we have all of the window's hashes, the registers can be built from them, and are not stored.
    public override void Write(StateWriter writer)
    {
        _keys.Settle();
        writer.Step(_keys.ManyThrough);
        if (_keys.Count is null)
        {
            _cells!.Write(writer);
        }

        // The order of a step's hashes can be that of a hash table, which differs between processes, so they are sorted.
        IGrouping<long, ulong>[] steps = [.. _keys.Entries.ToArray().GroupBy(entry => entry.Step, entry => entry.Hash)];
        writer.Number(steps.Length);
        foreach (IGrouping<long, ulong> step in steps)
        {
            writer.Step(step.Key);
            writer.Number(step.Count());
            HashList.Write(writer, [.. step.Order()]);
        }
    }

    public override void Load(ref StateReader reader)
    {
        long manyThrough = reader.StepOrNone();
        if (manyThrough != StepNumber.None)
        {
            reader.Steps.Note(manyThrough);
            _cells = LastSeenRegisters.Read(ref reader, plan.Precision);
            _keys.PushMany(manyThrough);
        }

        LoadHashes(ref reader, reader.Length("number of steps"), manyThrough, (step, hashes) => Push(step, hashes));
    }

    /// <summary>Reads steps that are stored as plain lists of hashes.</summary>
    public static void LoadHashes(ref StateReader reader, long steps, long after, Action<long, ulong[]> take)
    {
        for (; steps > 0; steps--)
        {
            after = reader.Step(after);
            take(after, HashList.Read(ref reader.Bytes, reader.Length("number of hashes")));
        }
    }

    private LastSeenRegisters CellsOfKeys(long current)
    {
        var cells = new LastSeenRegisters(plan.Precision, current);
        foreach ((ulong hash, long step) in _keys.Entries)
        {
            cells.Push(step, [hash]);
        }

        return cells;
    }
}
