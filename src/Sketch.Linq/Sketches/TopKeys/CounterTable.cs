using System.Numerics;
using System.Runtime.CompilerServices;
using Sketch.Linq.Keys;

namespace Sketch.Linq.Sketches.TopKeys;

/// <summary>A key of a <see cref="MisraGries{TLabel}"/> summary.</summary>
/// <param name="Hash">The label's hash.</param>
/// <param name="Label">The key itself.</param>
/// <param name="Most">The most that the key can weigh.</param>
/// <param name="Doubt">How much of that may be another key's, or nobody's.</param>
internal readonly record struct Counter<TLabel>(ulong Hash, TLabel Label, long Most, long Doubt)
{
    public long Least => Most - Doubt;
}

/// <summary>Counters in the order of their admission, a column for each field, with an index by hash.</summary>
internal sealed class CounterTable<TLabel>(IEqualityComparer<TLabel>? comparer)
{
    // So sparse that a probe seldom meets another key, as that is the one branch that a processor can't predict.
    private const int SlotsPerCounter = 8;
    private const int MostSparseSlots = 1 << 16;

    // Counter n is in place n + 1 of each column, so that a free slot of the index holds 0.
    private ulong[] _hashes = [0];
    private long[] _most = [0];
    private long[] _doubts = [0];
    private TLabel[] _labels = new TLabel[1];
    private int[] _index = [0];

    public int Count { get; private set; }

    public Span<long> Most => _most.AsSpan(1, Count);

    public Counter<TLabel> this[int at] => new(_hashes[at + 1], _labels[at + 1], _most[at + 1], _doubts[at + 1]);

    /// <returns>The counter's number, or -1.</returns>
    public int Find(ulong hash, TLabel label) => _index[SlotOf(hash, label)] - 1;

    public void Append(Counter<TLabel> counter)
    {
        MakeRoom();
        int place = _index[SlotOf(counter.Hash, counter.Label)] = Count + 1;
        (_hashes[place], _labels[place], _most[place], _doubts[place]) = counter;
        Count++;
    }

    public void Raise(int at, long most, long doubt)
    {
        _most[at + 1] += most;
        _doubts[at + 1] += doubt;
    }

    /// <summary>
    /// Counts labels, admitting new ones at the floor, until there are more than <paramref name="limit"/> or room runs out.
    /// </summary>
    /// <returns>How many it took.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int CountUntilOver(int limit, long floor, ReadOnlySpan<ulong> hashes, ReadOnlySpan<TLabel> labels)
    {
        MakeRoom();
        (ulong[] known, long[] most, int[] index) = (_hashes, _most, _index);
        Span<TLabel> kept = _labels;
        (int next, int end, int taken, bool compares) = (Count + 1, Math.Min(limit + 2, known.Length), 0, comparer is not null);
        for (; taken < hashes.Length && next < end; taken++)
        {
            // Whether a key is new is a coin toss, so the next free place is filled in either case, and taken without a branch.
            ulong hash = hashes[taken];
            (known[0], known[next], kept[next], most[next]) = (hash, hash, labels[taken], floor);
            int slot = HomeOf(hash, index.Length);
            if (known[index[slot]] != hash || compares)
            {
                slot = SlotOf(hash, labels[taken]);
            }

            int isNew = (index[slot] - 1) >> 31;
            most[index[slot] |= next & isNew]++;
            next -= isNew;
        }

        _doubts.AsSpan((Count + 1)..next).Fill(floor);
        Count = next - 1;
        return taken;
    }

    /// <summary>Drops all counters but those above a floor, and the first few that are at it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void KeepAbove(long floor, int ties)
    {
        (ulong[] hashes, long[] most, long[] doubts, int next) = (_hashes, _most, _doubts, 1);
        Span<TLabel> labels = _labels.AsSpan(0, Count + 1);
        for (int place = 1; place < labels.Length; place++)
        {
            long value = most[place];
            (hashes[next], most[next], doubts[next], labels[next]) = (hashes[place], value, doubts[place], labels[place]);
            int isTie = value == floor ? 1 : 0;
            next += (value > floor ? 1 : 0) | (isTie & (ties > 0 ? 1 : 0));
            ties -= isTie;
        }

        labels[next..].Clear();
        Count = next - 1;
        Array.Clear(_index);
        Reindex();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int HomeOf(ulong hash, int slots) => (int)(((hash ^ HashTable.Salt) * SplitMix.Gamma) >> 40) & (slots - 1);

    /// <summary>The slot that has the label, or else the free one that it would take.</summary>
    private int SlotOf(ulong hash, TLabel label)
    {
        int slot = HomeOf(hash, _index.Length);
        for (int place; (place = _index[slot]) != 0; slot = (slot + 1) & (_index.Length - 1))
        {
            if (_hashes[place] == hash && (comparer is null || comparer.Equals(_labels[place], label)))
            {
                break;
            }
        }

        return slot;
    }

    private void MakeRoom()
    {
        if (Count + 1 < _hashes.Length)
        {
            return;
        }

        int places = Math.Max(4, 2 * _hashes.Length);
        Array.Resize(ref _hashes, places);
        Array.Resize(ref _most, places);
        Array.Resize(ref _doubts, places);
        Array.Resize(ref _labels, places);
        _index = new int[BitOperations.RoundUpToPowerOf2((uint)Math.Max(2 * places, Math.Min(SlotsPerCounter * places, MostSparseSlots)))];
        Reindex();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reindex()
    {
        int[] index = _index;
        for (int place = 1; place <= Count; place++)
        {
            int slot = HomeOf(_hashes[place], index.Length);
            while (index[slot] != 0)
            {
                slot = (slot + 1) & (index.Length - 1);
            }

            index[slot] = place;
        }
    }
}
