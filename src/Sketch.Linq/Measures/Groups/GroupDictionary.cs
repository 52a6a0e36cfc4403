using System.Collections;
using System.Text.Json.Serialization;

namespace Sketch.Linq.Measures;

// The inner dictionary is never given null.
#pragma warning disable CS8714

/// <summary>A dictionary that keeps its order, and in which null is a key like any other, as it is in <c>GroupBy</c>.</summary>
[JsonConverter(typeof(GroupsJsonConverter))]
internal sealed class GroupDictionary<TGroup, TValue> : IReadOnlyDictionary<TGroup, TValue>, IGroups
{
    private readonly List<TValue> _values;

    // Each key's place among the values. Nothing is ever removed from it singly, so it lists its keys as they were added.
    private Dictionary<TGroup, int> _places;
    private int _nullAt = -1;

    // Results have the same places, so we copy those before we change them.
    private bool _isShared;

    public GroupDictionary(IEqualityComparer<TGroup>? comparer) => (_places, _values) = (new(comparer), []);

    private GroupDictionary(Dictionary<TGroup, int> places, int nullAt, List<TValue> values) =>
        (_places, _nullAt, _values, _isShared) = (places, nullAt, values, true);

    public int Count => _values.Count;

    public IEnumerable<TGroup> Keys =>
        HasNull ? _places.Keys.Take(_nullAt).Append(default!).Concat(_places.Keys.Skip(_nullAt)) : _places.Keys;

    public IEnumerable<TValue> Values => _values.AsReadOnly();

    /// <summary>The values by their places, until a group comes or goes.</summary>
    public Span<TValue> ByPlace => CollectionsMarshal.AsSpan(_values);

    public bool HasNull => _nullAt >= 0;

    Type IGroups.PublicType => typeof(IReadOnlyDictionary<TGroup, TValue>);

    public TValue this[TGroup key] =>
        TryGetValue(key, out TValue? value) ? value : throw new KeyNotFoundException($"No item had the group '{key}'.");

    public bool ContainsKey(TGroup key) => PlaceOf(key) >= 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGetValue(TGroup key, [MaybeNullWhen(false)] out TValue value)
    {
        int place = PlaceOf(key);
        value = place < 0 ? default : _values[place];
        return place >= 0;
    }

    /// <returns>The place, or -1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(TGroup key) => key is null ? _nullAt : _places.TryGetValue(key, out int place) ? place : -1;

    /// <summary>Adds a group that is new.</summary>
    public TValue Add(TGroup key, TValue value)
    {
        if (key is null)
        {
            _nullAt = Count;
        }
        else
        {
            (_places, _isShared) = (_isShared ? new(_places, _places.Comparer) : _places, false);
            _places.Add(key, Count);
        }

        _values.Add(value);
        return value;
    }

    /// <summary>Drops every group that fails a test.</summary>
    public void Keep(Func<TValue, bool> stays) => ReplaceWith([.. this.Where(entry => stays(entry.Value))]);

    public void Clear() => ReplaceWith([]);

    /// <summary>A dictionary of the same groups, which no change to this one affects.</summary>
    public GroupDictionary<TGroup, TResult> Map<TResult>(Converter<TValue, TResult> selector)
    {
        _isShared = true;
        return new(_places, _nullAt, _values.ConvertAll(selector));
    }

    public IEnumerator<KeyValuePair<TGroup, TValue>> GetEnumerator()
    {
        int place = 0;
        foreach (TGroup key in Keys)
        {
            yield return new(key, _values[place++]);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private void ReplaceWith(KeyValuePair<TGroup, TValue>[] entries)
    {
        (_places, _nullAt, _isShared) = (new(entries.Length, _places.Comparer), -1, false);
        _values.Clear();
        if (entries.Length < _values.Capacity / 4)
        {
            _values.Capacity = entries.Length;
        }

        foreach ((TGroup key, TValue value) in entries)
        {
            Add(key, value);
        }
    }
}
