using Sketch.Linq.Storage;

namespace Sketch.Linq.Queries;

/// <summary>The checked arguments of a <c>Checkpoint</c>. One of the two periods is out of reach.</summary>
internal sealed record Checkpoints<TSource>(
    byte[]? ResumeFrom, Func<QueryCheckpoint<TSource>, Task> Save, long EveryItems, TimeSpan EveryTime);

/// <summary>Another pass, which it resumes and saves.</summary>
internal sealed class CheckpointPass<TSource, TValue> : Pass<TSource, TValue>
{
    private readonly Pass<TSource, TValue> _inner;
    private readonly Checkpoints<TSource> _checkpoints;
    private readonly string _description;
    private TSource _lastItem = default!;
    private long _items;
    private long _unsavedItems;
    private bool _hasItem;
    private bool _isChanged;
    private TimeSpan _now;
    private TimeSpan _saveAt = TimeSpan.MaxValue;

    // Set for the length of anything that may throw, as a state that took half of an item must never be saved.
    private bool _isBroken;

    /// <exception cref="InvalidDataException">The bytes to resume from are damaged, or another query's.</exception>
    public CheckpointPass(Pass<TSource, TValue> inner, Checkpoints<TSource> checkpoints, string description)
    {
        (_inner, _checkpoints, _description) = (inner, checkpoints, description);
        if (checkpoints.ResumeFrom is byte[] bytes)
        {
            ByteReader reader = StoredState.Open(bytes, description);
            Load(ref reader);
            reader.RequireEnd();
        }

        Due = inner.Due;
    }

    private bool IsSaveDue => _unsavedItems >= _checkpoints.EveryItems || _now >= _saveAt;

    public override void Advance(Moment now, bool isIdle)
    {
        _inner.Advance(now, isIdle);
        _now = now.Elapsed;
        Schedule();
    }

    public override bool Add(TSource item)
    {
        _isBroken = true;
        bool hasResults = _inner.Add(item);
        (_lastItem, _hasItem, _isBroken) = (item, true, false);
        _items++;
        _unsavedItems++;
        NoteChange();
        return hasResults || IsSaveDue;
    }

    public override bool TryTake(out Emission<TValue> result)
    {
        _isBroken = true;
        bool takes = _inner.TryTake(out result);
        _isBroken = false;
        if (takes)
        {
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

    public override Task StopAsync(bool isResultHeld)
    {
        if (isResultHeld)
        {
            Untake();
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
        try
        {
            _inner.Load(ref reader);
        }
        catch (OverflowException)
        {
            throw reader.Damaged("its steps add up to more than a sketch can take");
        }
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

    private async Task SaveNowAsync()
    {
        _isBroken = true;
        await _checkpoints.Save(new(StoredState.Write(_description, Write), _items, _lastItem));
        _inner.NoteHeldBack();
        (_isBroken, _isChanged, _unsavedItems, _saveAt, Due) = (false, false, 0, TimeSpan.MaxValue, _inner.Due);
    }
}
