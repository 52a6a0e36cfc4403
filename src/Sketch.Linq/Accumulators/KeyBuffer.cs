namespace Sketch.Linq.Accumulators;

/// <summary>
/// The entries (see <see cref="KeyBlocks{TKey}"/>) that wait to be added to a sketch as one block. The buffer starts empty, and grows with
/// the sketch. It is a mutable struct: keep it in a field, and never copy it.
/// </summary>
internal struct KeyBuffer()
{
    /// <summary>The number of entries that are worth buffering for even the smallest sketch.</summary>
    public const int Few = 32;

    // Arrays of this length and more are pooled, so that one group can reuse the array that another has outgrown.
    private const int LeastPooled = 512;

    private ulong[] _entries = [];

    public int Count { readonly get; private set; }

    public readonly ReadOnlySpan<ulong> Entries => _entries.AsSpan(0, Count);

    /// <summary>Whether most of the last 8 entries are duplicates. A sketch would then take less memory than a longer buffer.</summary>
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
        ulong[] entries = _entries;
        int count = Count;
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
    /// <returns>The entries that it held, which are valid until the next one is added.</returns>
    public ReadOnlySpan<ulong> Take()
    {
        ReadOnlySpan<ulong> entries = Entries;
        Count = 0;
        return entries;
    }

    /// <summary>Adds an entry to a full buffer, which grows in proportion to the sketch, or else is flushed into the sketch.</summary>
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
