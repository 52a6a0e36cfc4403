using System.Runtime.ExceptionServices;

namespace Sketch.Orleans.Publishing;

/// <summary>The batch of one bucket's unsent items, and the bytes that it has reserved from a <see cref="Budget"/>.</summary>
internal sealed class Unsent<TSource>(Publication<TSource> what)
{
    private readonly ItemBatch<TSource> _batch = what.NewBatch();
    private long _items;
    private (long Items, long Groups) _paid;
    private ExceptionDispatchInfo? _failure;

    public long Bytes { get; private set; }

    public bool IsPaidUp => _items < _paid.Items && _batch.Groups <= _paid.Groups;

    public void Add(Entry<TSource> entry)
    {
        _batch.Add(entry);
        _items++;
    }

    /// <summary>
    /// Reserves memory for twice the present items and groups, as if each item were a new key. So a small batch reserves little, and the
    /// shared budget is touched only when a batch has doubled.
    /// </summary>
    public bool TryPay(Budget budget)
    {
        long items = Math.Max(16, 2 * _items);
        long groups = 2L * _batch.Groups;
        long bytes = Budget.BytesPerBucket + Math.Min(items * what.BytesPerItem, MostBytes(groups));
        if (!budget.TryTake(bytes - Bytes))
        {
            return false;
        }

        Bytes = bytes;
        _paid = (items * what.BytesPerItem < MostBytes(groups) ? items : long.MaxValue, groups);
        return true;
    }

    /// <summary>Merges another batch in. <see cref="Freeze"/> throws any failure later, so that a user's Add doesn't.</summary>
    public Unsent<TSource> Merge(Unsent<TSource> other)
    {
        try
        {
            other._failure?.Throw();
            _batch.Merge(other._batch);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _failure = ExceptionDispatchInfo.Capture(error);
        }

        _items += other._items;
        Bytes = Math.Min(Bytes + other.Bytes, Budget.BytesPerBucket + MostBytes(2L * _batch.Groups));
        return this;
    }

    /// <returns>Null if it has no items.</returns>
    public Tally? Freeze()
    {
        _failure?.Throw();
        return _items == 0 ? null : new(_items, _batch.ToBytes());
    }

    private long MostBytes(long groups) => (1 + groups) * what.MaxBytes;
}
