using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace Sketch.Linq.Queries;

// The index is never given null.
#pragma warning disable CS8714

/// <summary>A dictionary that keeps its order, and in which null is a key like any other, as it is in <c>GroupBy</c>.</summary>
[JsonConverter(typeof(GroupsJsonConverter))]
internal sealed class GroupDictionary<TGroup, TValue> : IReadOnlyDictionary<TGroup, TValue>, IGroups
{
    private readonly Dictionary<TGroup, int> _index;
    private readonly List<KeyValuePair<TGroup, TValue>> _entries;
    private int _nullAt = -1;

    public GroupDictionary(IEqualityComparer<TGroup>? comparer) => (_index, _entries) = (new(comparer), []);

    private GroupDictionary(Dictionary<TGroup, int> index, List<KeyValuePair<TGroup, TValue>> entries, int nullAt) =>
        (_index, _entries, _nullAt) = (index, entries, nullAt);

    public int Count => _entries.Count;

    public IEnumerable<TGroup> Keys => _entries.Select(entry => entry.Key);

    public IEnumerable<TValue> Values => _entries.Select(entry => entry.Value);

    bool IGroups.HasNull => _nullAt >= 0;

    Type IGroups.PublicType => typeof(IReadOnlyDictionary<TGroup, TValue>);

    public TValue this[TGroup key] =>
        TryGetValue(key, out TValue? value) ? value : throw new KeyNotFoundException($"No item had the group '{key}'.");

    public bool ContainsKey(TGroup key) => TryGetValue(key, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGetValue(TGroup key, [MaybeNullWhen(false)] out TValue value)
    {
        int at = _nullAt;
        bool found = key is null ? at >= 0 : _index.TryGetValue(key, out at);
        value = found ? _entries[at].Value : default;
        return found;
    }

    /// <summary>Adds a group that is new.</summary>
    public TValue Add(TGroup key, TValue value)
    {
        Index(key, Count);
        _entries.Add(new(key, value));
        return value;
    }

    /// <returns>How many it removed.</returns>
    public int RemoveAll(Predicate<TValue> isGone)
    {
        int removed = _entries.RemoveAll(entry => isGone(entry.Value));
        if (removed > 0)
        {
            _index.Clear();
            _nullAt = -1;
            if (Count < _entries.Capacity / 4)
            {
                _entries.TrimExcess();
                _index.TrimExcess(Count);
            }

            for (int at = 0; at < Count; at++)
            {
                Index(_entries[at].Key, at);
            }
        }

        return removed;
    }

    /// <summary>A dictionary of the same groups that shares nothing with this one.</summary>
    public GroupDictionary<TGroup, TResult> Map<TResult>(Func<TValue, TResult> selector) => new(
        new(_index, _index.Comparer), _entries.ConvertAll(entry => KeyValuePair.Create(entry.Key, selector(entry.Value))), _nullAt);

    public IEnumerator<KeyValuePair<TGroup, TValue>> GetEnumerator() => _entries.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private void Index(TGroup key, int at)
    {
        if (key is null)
        {
            _nullAt = at;
        }
        else
        {
            _index.Add(key, at);
        }
    }
}
