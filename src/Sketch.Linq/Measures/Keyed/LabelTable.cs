namespace Sketch.Linq.Measures;

/// <summary>A key or a group that a sliding window has, with its weights there.</summary>
internal struct LabelTotal<TLabel>
{
    public TLabel Label;
    public ulong Hash;

    /// <summary>The weight that labels are ranked by.</summary>
    public long Weight;

    /// <summary>A second sum, for the owner's use.</summary>
    public long Extra;

    /// <summary>How many of the window's entries refer to the label. At 0 its slot is free.</summary>
    public int Uses;

    /// <summary>The next slot with the same hash, or the next free slot, plus one. It is 0 at the end.</summary>
    public int Next;

    public bool IsCandidate;
}

/// <summary>Numbers the labels of a sliding window, sums their weights, and finds the heaviest without a look at all of them.</summary>
/// <param name="comparer">Tells apart labels with equal hashes, or is null if those count as one.</param>
internal sealed class LabelTable<TLabel>(IEqualityComparer<TLabel>? comparer)
{
    private LabelTotal<TLabel>[] _slots = [];
    private int _end;
    private int _firstFree;
    private int _used;

    // The first slot of each hash, plus one.
    private HashTable _byHash = new(weighted: true);

    // Every label that ranks as high as the bar is a candidate. While enough of them still do, they include the heaviest.
    private readonly List<int> _candidates = [];
    private (long Weight, ulong Hash) _bar;
    private Comparison<int>? _heaviestFirst;

    /// <summary>All slots, of which some may be free.</summary>
    public ReadOnlySpan<LabelTotal<TLabel>> Slots => _slots.AsSpan(0, _end);

    public void Expect(ulong hash) => _byHash.Expect(hash);

    /// <summary>Adds a use of a label, and gives its slot.</summary>
    public int Use(ulong hash, TLabel label)
    {
        ref long first = ref _byHash.WeightOf(hash);
        int slot = (int)first - 1;
        while (slot >= 0 && comparer?.Equals(_slots[slot].Label, label) == false)
        {
            slot = _slots[slot].Next - 1;
        }

        if (slot < 0)
        {
            slot = TakeFreeSlot();
            _slots[slot] = new() { Label = label, Hash = hash, Next = (int)first, IsCandidate = _slots[slot].IsCandidate };
            first = slot + 1;
            _used++;
        }

        _slots[slot].Uses++;
        return slot;
    }

    /// <summary>Ends a use, after its weights were subtracted.</summary>
    public void Release(int slot)
    {
        ref LabelTotal<TLabel> total = ref _slots[slot];
        if (--total.Uses > 0)
        {
            return;
        }

        ref long first = ref _byHash.WeightOf(total.Hash);
        for (int before = (int)first - 1; before != slot; before = _slots[before].Next - 1)
        {
            if (_slots[before].Next == slot + 1)
            {
                _slots[before].Next = total.Next;
                break;
            }
        }

        first = first == slot + 1 ? total.Next : first;
        _byHash.RemoveIf(total.Hash, weight: 0);
        total = new() { Next = _firstFree, IsCandidate = total.IsCandidate };
        _firstFree = slot + 1;
        _used--;
    }

    /// <summary>Gives back the memory of a burst, if most slots are free.</summary>
    /// <returns>The new slot for each old one, or null if nothing has moved.</returns>
    public int[]? Shrink()
    {
        if (_end <= 64 + (8L * _used))
        {
            return null;
        }

        ReadOnlySpan<LabelTotal<TLabel>> old = Slots;
        int[] moved = new int[old.Length];
        _slots = [];
        _end = _firstFree = _used = 0;
        _byHash.Clear(keepMemory: false);
        _candidates.Clear();
        _candidates.TrimExcess();
        for (int slot = 0; slot < old.Length; slot++)
        {
            if (old[slot].Uses > 0)
            {
                moved[slot] = Use(old[slot].Hash, old[slot].Label);
                _slots[moved[slot]].Uses = old[slot].Uses;
                AddWeight(moved[slot], old[slot].Weight, old[slot].Extra);
            }
        }

        return moved;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddWeight(int slot, long weight, long extra = 0)
    {
        ref LabelTotal<TLabel> total = ref _slots[slot];
        total.Weight += weight;
        total.Extra += extra;
        if (!total.IsCandidate && Clears(in total))
        {
            total.IsCandidate = true;
            _candidates.Add(slot);
        }
    }

    /// <summary>Gives the slots of the heaviest labels, the heaviest first. The greater hash wins a tie.</summary>
    /// <param name="count">The most to give.</param>
    /// <param name="least">The least weight that counts.</param>
    public int[] Heaviest(int count, long least)
    {
        _bar = _bar.Weight < least ? (least, 0) : _bar;
        _candidates.RemoveAll(slot => !UpdateCandidate(slot));
        if (_candidates.Count > 4 * WantedFor(count) || (_candidates.Count < count && _bar != (least, 0)))
        {
            ChooseCandidates(count, least);
        }

        _candidates.Sort(_heaviestFirst ??= (a, b) => (_slots[b].Weight, _slots[b].Hash).CompareTo((_slots[a].Weight, _slots[a].Hash)));
        return CollectionsMarshal.AsSpan(_candidates)[..Math.Min(count, _candidates.Count)].ToArray();
    }

    private static int WantedFor(int count) => (2 * count) + 16;

    private void ChooseCandidates(int count, long least)
    {
        int wanted = WantedFor(count);
        var leaders = new Leaders(wanted);
        for (int slot = 0; slot < _end; slot++)
        {
            leaders.Offer(slot, _slots[slot].Weight, _slots[slot].Hash);
        }

        _bar = leaders.Take() is [.., int last] all && all.Length == wanted && _slots[last].Weight >= least
            ? (_slots[last].Weight, _slots[last].Hash)
            : (least, 0);
        _candidates.Clear();
        for (int slot = 0; slot < _end; slot++)
        {
            if (UpdateCandidate(slot))
            {
                _candidates.Add(slot);
            }
        }
    }

    private bool UpdateCandidate(int slot) => _slots[slot].IsCandidate = _slots[slot].Uses > 0 && Clears(in _slots[slot]);

    private bool Clears(in LabelTotal<TLabel> total) =>
        total.Weight > _bar.Weight || (total.Weight == _bar.Weight && total.Hash >= _bar.Hash);

    private int TakeFreeSlot()
    {
        if (_firstFree > 0)
        {
            int slot = _firstFree - 1;
            _firstFree = _slots[slot].Next;
            return slot;
        }

        Array.Resize(ref _slots, _end < _slots.Length ? _slots.Length : 2 + _end + (_end / 2));
        return _end++;
    }
}
