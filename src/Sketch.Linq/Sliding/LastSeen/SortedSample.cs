namespace Sketch.Linq.Sliding;

/// <summary>Keeps a sample's hashes in rising order for a result that lists them, without sorting them all at every step.</summary>
internal sealed class SortedSample
{
    private ulong[] _sorted = [];
    private int _count;

    // The hashes that have entered or left since the last read. One that is in it an even number of times is where it was.
    private readonly List<ulong> _changes = [];

    public ReadOnlySpan<ulong> Hashes
    {
        get
        {
            ApplyChanges();
            return _sorted.AsSpan(0, _count);
        }
    }

    /// <summary>Adds a hash if it is absent, and removes it if it is present.</summary>
    public void Toggle(ulong hash)
    {
        _changes.Add(hash);
        if (_changes.Count > 64 + _count)
        {
            ApplyChanges();
        }
    }

    private void ApplyChanges()
    {
        if (_changes.Count == 0)
        {
            return;
        }

        ulong[] scratch = ArrayPool<ulong>.Shared.Rent(_count + (2 * _changes.Count));
        Span<ulong> changes = scratch.AsSpan(_count + _changes.Count, _changes.Count);
        SortedValues.Sort(CollectionsMarshal.AsSpan(_changes), changes);
        ReadOnlySpan<ulong> rest = _sorted.AsSpan(0, _count);
        int count = 0;
        foreach (ulong hash in changes)
        {
            int passed = rest.IndexOfAnyInRange(hash + 1, ulong.MaxValue) is int at and >= 0 && hash != ulong.MaxValue ? at : rest.Length;
            rest[..passed].CopyTo(scratch.AsSpan(count));
            rest = rest[passed..];
            count += passed;
            scratch[count] = hash;
            count += count > 0 && scratch[count - 1] == hash ? -1 : 1;
        }

        rest.CopyTo(scratch.AsSpan(count));
        _count = count + rest.Length;
        _sorted = _sorted.Length >= _count && _sorted.Length <= 4 * _count ? _sorted : new ulong[_count + (_count / 4)];
        scratch.AsSpan(0, _count).CopyTo(_sorted);
        _changes.Clear();
        ArrayPool<ulong>.Shared.Return(scratch);
    }
}
