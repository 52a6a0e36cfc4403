using System.Collections;

namespace Sketch.Linq.Measures;

// The inner dictionary is never given null.
#pragma warning disable CS8714

/// <summary>A dictionary that keeps its order, and in which null is a key like any other, as it is in <c>GroupBy</c>.</summary>
[JsonConverter(typeof(GroupsJsonConverter))]
internal sealed class GroupDictionary<TGroup, TValue>(Dictionary<TGroup, int> places, List<TValue> values)
    : IReadOnlyDictionary<TGroup, TValue>, IGroups
{
    private readonly List<TValue> _values = values;

    // Each key's index in _values. Keys are never removed one by one, so this dictionary lists them in the order of their adding.
    private Dictionary<TGroup, int> _places = places;
    private int _nullAt = -1;

    // Whether a result of Map uses the same _places, which must then be copied before it is changed.
    private bool _isShared;

    public GroupDictionary(IEqualityComparer<TGroup>? comparer, int capacity = 0)
        : this(new(capacity, comparer), new List<TValue>(capacity))
    {
    }

    public int Count => _values.Count;

    public IEnumerable<TGroup> Keys =>
        HasNull ? _places.Keys.Take(_nullAt).Append(default!).Concat(_places.Keys.Skip(_nullAt)) : _places.Keys;

    public IEnumerable<TValue> Values => _values.AsReadOnly();

    /// <summary>The values, indexed by <see cref="PlaceOf"/>. The span is valid until a group is added or dropped.</summary>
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

    /// <returns>The key's index in <see cref="ByPlace"/>, or -1.</returns>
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
            _places = _isShared ? new(_places, _places.Comparer) : _places;
            _isShared = false;
            _places.Add(key, Count);
        }

        _values.Add(value);
        return value;
    }

    /// <summary>Drops every group that fails a test.</summary>
    public void Keep(Func<TValue, bool> stays) => ReplaceWith([.. this.Where(entry => stays(entry.Value))]);

    public void Clear() => ReplaceWith([]);

    /// <summary>Makes a dictionary of the same groups with converted values. Later changes to this one do not affect it.</summary>
    public GroupDictionary<TGroup, TResult> Map<TResult>(Converter<TValue, TResult> selector)
    {
        _isShared = true;
        return new(_places, _values.ConvertAll(selector)) { _nullAt = _nullAt, _isShared = true };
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
        _places = new(entries.Length, _places.Comparer);
        _nullAt = -1;
        _isShared = false;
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
