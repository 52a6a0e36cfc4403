using Sketch.Linq.Hashing;
using Sketch.Linq.Sketches;

namespace Sketch.Linq.Accumulators;

/// <summary>Entries that wait for a sketch. It starts empty, and grows with the sketch. Keep it in a field, and never copy it.</summary>
internal struct KeyBuffer()
{
    /// <summary>The entries that are worth holding for even the smallest sketch.</summary>
    public const int Few = 32;

    // Many groups grow through the same sizes, so each can take over what another has outgrown.
    private const int LeastPooled = 512;

    private ulong[] _entries = [];

    public int Count { readonly get; private set; }

    public readonly ReadOnlySpan<ulong> Entries => _entries.AsSpan(0, Count);

    /// <summary>Whether several of the last few entries came before too, so that a sketch would be the smaller.</summary>
    public readonly bool Repeats
    {
        get
        {
            int repeats = 0;
            for (int at = Math.Max(0, Count - 8); at < Count; at++)
            {
                repeats += Entries[..at].Contains(_entries[at]) ? 1 : 0;
            }

            return repeats > 3;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(ulong entry)
    {
        (ulong[] entries, int count) = (_entries, Count);
        if ((uint)count >= (uint)entries.Length)
        {
            return false;
        }

        entries[count] = entry;
        Count = count + 1;
        return true;
    }

    /// <summary>Takes all of the entries, unless it would then hold more than <paramref name="most"/>.</summary>
    public bool TryAppend(ReadOnlySpan<ulong> entries, int most)
    {
        int count = Count + entries.Length;
        if (count > most)
        {
            return false;
        }

        if (count > _entries.Length)
        {
            Resize(Math.Clamp(_entries.Length < LeastPooled ? Math.Max(2, 4 * _entries.Length) : 2 * _entries.Length, count, most));
        }

        entries.CopyTo(_entries.AsSpan(Count));
        Count = count;
        return true;
    }

    /// <summary>Empties the buffer.</summary>
    /// <returns>What it held, which is valid until the next entry comes.</returns>
    public ReadOnlySpan<ulong> Take()
    {
        ReadOnlySpan<ulong> entries = Entries;
        Count = 0;
        return entries;
    }

    /// <summary>Takes an entry that there was no room for: it grows as far as the sketch warrants, and otherwise empties into it.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void AddToFull<TKey>(ulong entry, in KeyBlocks<TKey> keys, HashSink sink)
    {
        if (!TryAppend(new(in entry), Math.Clamp(sink.Keys, Few, HashBlock.Length)))
        {
            keys.Feed(Take(), sink);
            TryAdd(entry);
        }
    }

    private void Resize(int length)
    {
        ulong[] old = _entries;
        _entries = length < LeastPooled ? new ulong[length] : ArrayPool<ulong>.Shared.Rent(length);
        old.AsSpan(0, Count).CopyTo(_entries);
        if (old.Length >= LeastPooled)
        {
            ArrayPool<ulong>.Shared.Return(old);
        }
    }
}
