using Sketch.Linq.Calendars;
using Sketch.Linq.Passes;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Execution;

/// <summary>The checked arguments of a <c>Checkpoint</c>. One of the two periods is out of reach.</summary>
internal sealed record Checkpoints<TSource>(
    byte[]? ResumeFrom, Func<QueryCheckpoint<TSource>, Task> Save, long EveryItems, TimeSpan EveryTime);

/// <summary>Another pass, which it resumes and saves.</summary>
internal sealed class CheckpointPass<TSource, TValue> : Pass<TSource, TValue>
{
    private readonly Pass<TSource, TValue> _inner;
    private readonly Checkpoints<TSource> _checkpoints;
    private readonly StateHeader _header;
    private readonly PartitionTable<TSource>? _partitions;
    private TSource _lastItem = default!;
    private long _items;
    private long _unsavedItems;
    private bool _hasItem;
    private bool _isChanged;
    private QueryCheckpoint<TSource>? _beforeDoubt;
    private TimeSpan _now;
    private TimeSpan _saveAt = TimeSpan.MaxValue;

    // Set for the length of anything that may throw, as a state that took half of an item must never be saved.
    private bool _isBroken;

    /// <exception cref="InvalidDataException">The bytes to resume from are damaged, or another query's.</exception>
    public CheckpointPass(Pass<TSource, TValue> inner, Checkpoints<TSource> checkpoints, StateHeader header)
    {
        (_inner, _checkpoints, _header, _partitions) = (inner, checkpoints, header, inner.Partitions);
        if (checkpoints.ResumeFrom is byte[] bytes)
        {
            header.Load(bytes, Load);
        }
    }

    /// <summary>Whether a consumer that leaves can't say so yet. If the pass stops meanwhile, it saves from before those results.</summary>
    public bool IsInDoubt { get; private set; }

    public bool HasDoubtfulResults { get; private set; }

    private bool IsSaveDue => _unsavedItems >= _checkpoints.EveryItems || _now >= _saveAt;

    public void SetDoubt(bool isInDoubt) => (IsInDoubt, HasDoubtfulResults, _beforeDoubt) = (isInDoubt, false, null);

    public override void Begin(Clock clock)
    {
        _inner.Begin(clock);
        Due = _inner.Due;
    }

    public override void Advance(Moment now, bool isIdle)
    {
        _inner.Advance(now, isIdle);
        _now = now.Elapsed;
        Schedule();
    }

    public override bool Add(TSource item)
    {
        _isBroken = true;
        (long? repeats, bool hasResults) = (_partitions?.Repeats, _inner.Add(item));
        if (repeats != _partitions?.Repeats)
        {
            _isBroken = false;
            Schedule();
            return hasResults;
        }

        (_lastItem, _hasItem, _isBroken) = (item, true, false);
        _items = Calendar.Sum(_items, 1);
        _unsavedItems++;
        NoteChange();
        if (IsInDoubt && (_beforeDoubt is null || (hasResults && !HasDoubtfulResults)))
        {
            _isBroken = true;
            (_beforeDoubt, _isBroken) = (Capture(), false);
        }

        return hasResults || IsSaveDue;
    }

    public override bool TryTake(out Emission<TValue> result)
    {
        _isBroken = true;
        bool takes = _inner.TryTake(out result);
        _isBroken = false;
        if (takes)
        {
            HasDoubtfulResults = IsInDoubt;
            NoteChange();
        }

        return takes;
    }

    public override void Untake() => _inner.Untake();

    // What follows is flushed, and a resumed query must not take those windows for finished.
    public override void Complete()
    {
        _hasItem = false;
        _inner.Complete();
    }

    public override Task SaveAsync() => _isChanged && !_isBroken && IsSaveDue ? SaveNowAsync() : Task.CompletedTask;

    public override Task StopAsync(bool isResultHeld, TSource[] uncounted)
    {
        if (HasDoubtfulResults && _beforeDoubt is not null && !_isBroken)
        {
            return _checkpoints.Save(_beforeDoubt);
        }

        if (isResultHeld)
        {
            Untake();
        }

        if (uncounted is [var item] && !_isBroken)
        {
            Add(item);
        }

        return _isChanged && !_isBroken ? SaveNowAsync() : Task.CompletedTask;
    }

    public override void Write(ByteWriter writer)
    {
        writer.Number(_items);
        _inner.Write(writer);
    }

    public override void Load(ref ByteReader reader)
    {
        _items = reader.Count("number of items");
        if (_partitions is not { HasOffsets: true } && StoredPartitions.OffsetsOf(StoredPartitions.Read(reader)).Count > 0)
        {
            throw new InvalidDataException(
                "The checkpoint holds offsets, and this query would lose them and count items twice. " +
                "Call Partitioned with an offsetSelector, or start without it.");
        }

        _inner.Load(ref reader);
    }

    // Until this run has read an item there is none to hand to the user, who needs it to know where the source stands.
    private void NoteChange()
    {
        if (_hasItem && !_isChanged)
        {
            (_isChanged, _saveAt) = (true, new(Calendar.Sum(_now.Ticks, _checkpoints.EveryTime.Ticks)));
        }

        Schedule();
    }

    private void Schedule() => Due = _inner.Due < _saveAt ? _inner.Due : _saveAt;

    private QueryCheckpoint<TSource> Capture() =>
        new(_header.Write(Write), _items, _lastItem, StoredPartitions.OffsetsOf(_partitions?.All ?? Enumerable.Empty<Partition>()));

    private async Task SaveNowAsync()
    {
        _isBroken = true;
        await _checkpoints.Save(Capture());
        _inner.NoteHeldBack();
        (_isBroken, _isChanged, _unsavedItems, _saveAt, Due) = (false, false, 0, TimeSpan.MaxValue, _inner.Due);
    }
}
