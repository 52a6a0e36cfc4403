using System.Runtime.ExceptionServices;
using Sketch.Linq.Accumulators;
using Sketch.Orleans.State;

namespace Sketch.Orleans.Publishing;

/// <summary>The accumulator of one bucket's unsent items, and what it has taken from a budget.</summary>
internal sealed class Unsent<TSource>
{
    private readonly Publication<TSource> _what;
    private readonly GroupLimit? _groups;
    private readonly Accumulator<Entry<TSource>, byte[]?> _state;
    private long _items;
    private (long Items, long Groups) _paid;
    private ExceptionDispatchInfo? _failure;

    public Unsent(Publication<TSource> what)
    {
        (_what, _groups) = (what, what.MaxGroups == 0 ? null : new(what.MaxGroups));
        _state = what.Create(new(Groups: _groups));
    }

    public long Bytes { get; private set; }

    public bool IsPaidUp => _items < _paid.Items && Groups <= _paid.Groups;

    private long Groups => _groups?.Count ?? 0;

    public void Add(Entry<TSource> entry)
    {
        _state.Add(entry);
        _items++;
    }

    /// <summary>Pays for twice the items and groups, as if each item were a new key, so that the many small sketches cost little.</summary>
    public bool TryPay(Budget budget)
    {
        (long items, long groups) = (Math.Max(16, 2 * _items), 2 * Groups);
        long bytes = Budget.BytesPerBucket + Math.Min(items * _what.BytesPerItem, MostBytes(groups));
        if (!budget.TryTake(bytes - Bytes))
        {
            return false;
        }

        (Bytes, _paid) = (bytes, (items * _what.BytesPerItem < MostBytes(groups) ? items : long.MaxValue, groups));
        return true;
    }

    /// <summary>Takes in another's items. A failure must not reach the caller of an Add, so it waits for <see cref="Freeze"/>.</summary>
    public Unsent<TSource> Merge(Unsent<TSource> other)
    {
        try
        {
            other._failure?.Throw();
            _state.Merge(other._state);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _failure = ExceptionDispatchInfo.Capture(error);
        }

        (_items, Bytes) = (_items + other._items, Math.Min(Bytes + other.Bytes, Budget.BytesPerBucket + MostBytes(2 * Groups)));
        return this;
    }

    /// <returns>Null if it has no items.</returns>
    public Tally? Freeze()
    {
        _failure?.Throw();
        return _items == 0 ? null : new(_items, _state.Read());
    }

    private long MostBytes(long groups) => (1 + groups) * _what.MaxBytes;
}
