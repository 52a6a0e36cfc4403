namespace Sketch.Linq.Measures;

/// <summary>The arguments of a <c>PerKey</c>, which say how its groups are selected, compared, copied, limited and stored.</summary>
internal sealed class Grouping<TSource, TGroup>(
    Func<TSource, TGroup> groupSelector, IEqualityComparer<TGroup>? comparer, GroupOptions<TGroup>? options)
{
    private readonly IEqualityComparer<TGroup>? _comparer = comparer ?? Buffers.Comparer<TGroup>();
    private readonly Func<TGroup, TGroup>? _copy = (comparer ?? Buffers.Comparer<TGroup>()) is { } same ? Buffers.Copier(same) : null;

    public Func<TSource, TGroup> GroupOf { get; } = groupSelector ?? throw new ArgumentNullException(nameof(groupSelector));

    public int MaxGroups { get; } = options?.MaxGroups ?? GroupOptions<TGroup>.DefaultMaxGroups;

    public KeyCodec<TGroup> Codec => field ??= KeyCodec<TGroup>.For(options?.JsonTypeInfo, _comparer ?? EqualityComparer<TGroup>.Default)
        ?? throw new NotSupportedException(KeyCodec<TGroup>.Refusal);

    public Measure<TSource, IReadOnlyDictionary<TGroup, TValue>> Of<TValue>(Measure<TSource, TValue> measure) =>
        new GroupMeasure<TSource, TGroup, TValue>(this, measure);

    public GroupDictionary<TGroup, TValue> NewDictionary<TValue>() => new(_comparer);

    /// <summary>Gives a group that is safe to keep, with a copy of any buffer that the source may reuse.</summary>
    public TGroup Own(TGroup group) => _copy is null ? group : _copy(group);

    /// <summary>Throws if a new group would exceed this <c>PerKey</c>'s own limit, or the limit that nested ones share.</summary>
    public void RequireRoom(int siblings, GroupLimit limit)
    {
        if (siblings >= MaxGroups || limit.Count >= limit.Most)
        {
            throw GroupLimit.TooMany(siblings >= MaxGroups ? MaxGroups : limit.Most, ", nested ones included");
        }
    }

    public void Write<TState>(StateWriter writer, IReadOnlyCollection<KeyValuePair<TGroup, TState>> groups, Action<TState> write)
    {
        writer.Number(groups.Count);
        foreach ((TGroup group, TState state) in groups)
        {
            Codec.Write(writer, group);
            write(state);
        }
    }

    /// <summary>Reads the next key of what <see cref="Write"/> stored.</summary>
    /// <remarks>
    /// The key may be in <paramref name="groups"/> already only if it holds a buffer. Release 1.2 compared buffers by address, so it could
    /// store several groups with the same content, which the caller must merge.
    /// </remarks>
    public TGroup Read<TState>(ref StateReader reader, GroupDictionary<TGroup, TState> groups)
    {
        TGroup group = Codec.Read(ref reader.Bytes);
        reader.Require(
            Buffers.Comparer<TGroup>() is not null || !groups.ContainsKey(group),
            "two of its groups are equal under this query's comparer");
        return group;
    }
}
