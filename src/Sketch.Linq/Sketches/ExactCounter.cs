namespace Sketch.Linq.Sketches;

/// <summary>The fixed-size sketch that an <see cref="ExactCounter{TDense}"/> switches to when it has too many keys.</summary>
internal interface IDense<in TSelf> : ISketch<TSelf>, IWeightSink
{
    void Settle()
    {
    }
}

/// <summary>
/// Counts in an exact table up to a limit, and in a dense sketch beyond it. The switch depends only on the set of hashes.
/// </summary>
internal abstract class ExactCounter<TDense>(bool weighted) : HashSink
    where TDense : class, IDense<TDense>
{
    private HashTable _table = new(weighted);
    private TDense? _dense;
    private bool _isReused;

    [MemberNotNullWhen(true, nameof(Dense))]
    public bool IsDense { get; private set; }

    public TDense? Dense
    {
        get => IsDense ? _dense : null;
        protected set
        {
            _dense = value;
            IsDense = value is not null;
        }
    }

    /// <summary>The hashes and their weights, while the sketch is not dense.</summary>
    public ref HashTable Table => ref _table;

    public sealed override int Keys => IsDense ? int.MaxValue : _table.Count;

    /// <summary>The most keys that are counted exactly.</summary>
    public abstract int ExactLimit { get; }

    public sealed override void Settle()
    {
        Dense?.Settle();
        if (!_isReused)
        {
            _table.Trim();
        }
    }

    public virtual void Clear()
    {
        _table.Clear();
        Dense?.Clear();
        IsDense = false;
        _isReused = true;
    }

    protected abstract TDense CreateDense();

    /// <summary>Adds a block of another table's entries.</summary>
    protected abstract void AddEntries(ReadOnlySpan<ulong> hashes, ReadOnlySpan<long> weights);

    protected void MergeKeys(ExactCounter<TDense> source)
    {
        if (source.IsDense)
        {
            (Dense ?? BecomeDense()).Merge(source.Dense);
            return;
        }

        if (!IsDense)
        {
            _table.Reserve(Math.Min(source._table.Count, ExactLimit));
        }

        AddAllOf(in source._table);
    }

    /// <summary>Moves the table's entries into a dense sketch, which takes all later ones too.</summary>
    public TDense BecomeDense()
    {
        Dense = _dense ?? CreateDense();
        AddAllOf(in _table);

        // A window clears and refills its steps' sketches, so a sketch that was cleared before keeps its table's memory.
        _table.Clear(keepMemory: _isReused);
        return Dense;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddAllOf(in HashTable table)
    {
        Span<ulong> hashes = stackalloc ulong[HashBlock.Length];
        Span<long> weights = stackalloc long[HashBlock.Length];
        for (int slot = 0, count; (count = table.CopyEntries(ref slot, hashes, weights)) > 0;)
        {
            AddEntries(hashes[..count], weights[..count]);
        }
    }
}
