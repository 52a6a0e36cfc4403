namespace Sketch.Linq.Execution;

/// <summary>The states of a <see cref="Checkpointer{TSource}"/>.</summary>
internal enum SaveState
{
    /// <summary>This run has counted no item. A checkpoint tells the user its last item, so there can be none yet.</summary>
    NothingRead,

    /// <summary>Nothing has changed since the last checkpoint.</summary>
    Saved,

    /// <summary>An item was counted or a result was taken since the last checkpoint.</summary>
    Unsaved,

    /// <summary>No checkpoint may follow: the query has ended, or an exception may have left its state half changed.</summary>
    Closed,
}

/// <summary>Decides when a query saves a checkpoint. It is told of each change, and knows nothing of passes or sources.</summary>
/// <remarks><paramref name="capture"/> makes a checkpoint of the present state, given its number of items and its last item.</remarks>
internal sealed class Checkpointer<TSource>(Checkpoints<TSource> settings, Func<long, TSource, QueryCheckpoint<TSource>> capture)
{
    private TSource _lastItem = default!;
    private long _unsavedItems;
    private TimeSpan _now;

    public SaveState State { get; private set; }

    /// <summary>The items in the state, from this run and all that it was resumed from.</summary>
    public long Items { get; set; }

    /// <summary>The elapsed time at which a checkpoint by time is due.</summary>
    public TimeSpan Due { get; private set; } = Clock.Never;

    public bool IsDue => State == SaveState.Unsaved && (_unsavedItems >= settings.EveryItems || _now >= Due);

    public void Advance(TimeSpan elapsed) => _now = elapsed;

    public void NoteItem(TSource item)
    {
        _lastItem = item;
        _unsavedItems++;
        Items = Saturating.Add(Items, 1);
        State = State == SaveState.NothingRead ? SaveState.Saved : State;
        NoteChange();
    }

    public void NoteChange()
    {
        if (State == SaveState.Saved)
        {
            State = SaveState.Unsaved;
            Due = Saturating.Add(_now, settings.EveryTime ?? Clock.Never);
        }
    }

    public void Close() => State = SaveState.Closed;

    /// <summary>Makes a checkpoint without saving it, or gives null if there can be none.</summary>
    public QueryCheckpoint<TSource>? Capture()
    {
        // A user's format may throw. We then stay closed, as it would only throw again when the query stops.
        SaveState state = State;
        Close();
        QueryCheckpoint<TSource>? checkpoint = state is SaveState.Saved or SaveState.Unsaved ? capture(Items, _lastItem) : null;
        State = state;
        return checkpoint;
    }

    /// <summary>Saves a checkpoint now, if anything has changed.</summary>
    public async Task SaveAsync()
    {
        if (State == SaveState.Unsaved)
        {
            // If the save fails, we stay closed, so that the query doesn't try again as it stops.
            Close();
            await settings.Save(capture(Items, _lastItem));
            State = SaveState.Saved;
            Due = Clock.Never;
            _unsavedItems = 0;
        }
    }

    /// <summary>Saves an earlier <see cref="Capture"/> as the last checkpoint.</summary>
    public Task SaveInsteadAsync(QueryCheckpoint<TSource> earlier) =>
        State == SaveState.Closed ? Task.CompletedTask : settings.Save(earlier);
}
