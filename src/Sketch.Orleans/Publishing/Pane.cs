using Sketch.Orleans.State;

namespace Sketch.Orleans.Publishing;

/// <summary>What a sketch needs of an item.</summary>
internal readonly record struct Entry(ulong Hash, long Weight = 1);

/// <summary>Starts empty panes, whose sketches can grow to <paramref name="MaxBytes"/>.</summary>
internal sealed record PaneKind(Func<Pane> New, long MaxBytes);

/// <summary>The unsent items of one bucket.</summary>
/// <param name="add">Sketches an item.</param>
/// <param name="toBytes">Gives the sketch in the stored format, or null for a count.</param>
internal sealed class Pane(Action<Entry> add, Func<byte[]?> toBytes)
{
    private long _items;
    private long _paidItems;

    /// <summary>What it has taken from its budget.</summary>
    public long Bytes { get; private set; }

    public bool IsFull => _items == _paidItems;

    public void Add(Entry entry)
    {
        add(entry);
        _items++;
    }

    /// <summary>Pays for twice the items, as if each were a new key, so that the many small sketches of tenants cost little.</summary>
    public bool TryGrow(Budget budget, long maxBytes)
    {
        long items = Math.Max(16, 2 * _paidItems);
        long bytes = Budget.BytesPerPane + Math.Min(items * Budget.BytesPerKey, maxBytes);
        if (!budget.TryTake(bytes - Bytes))
        {
            return false;
        }

        (Bytes, _paidItems) = (bytes, items * Budget.BytesPerKey < maxBytes ? items : long.MaxValue);
        return true;
    }

    public Tally Freeze() => new(_items, toBytes());
}
