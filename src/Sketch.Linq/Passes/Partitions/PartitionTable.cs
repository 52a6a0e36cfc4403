namespace Sketch.Linq.Passes;

/// <summary>The partitions of one pass. It finds each item's partition, and tells by its offset whether it is a repeat.</summary>
internal sealed class PartitionTable<TSource>
{
    private const int MostPartitions = Partitioning<TSource>.MostPartitions;

    private readonly Func<TSource, int> _partitionOf;
    private readonly Func<TSource, long>? _offsetOf;
    private readonly Action<TSource>? _onSkipped;
    private readonly Dictionary<int, Partition> _byId = [];

    // Most logs number their partitions from 0, and those are found here without hashing.
    private Partition?[] _bySmallId = [];

    public PartitionTable(Partitioning<TSource> settings)
    {
        _partitionOf = settings.PartitionOf;
        _offsetOf = settings.OffsetOf;
        _onSkipped = settings.OnSkipped;
        Array.ForEach(settings.Listed, id => Find(id).Standing = Standing.Listed);
    }

    public List<Partition> All { get; } = [];

    public bool HasOffsets => _offsetOf is not null;

    public bool HasSkipHandler => _onSkipped is not null;

    /// <summary>How many items of this run were skipped, because they had been counted before.</summary>
    public long Repeats { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Partition PartitionOf(TSource item)
    {
        int id = _partitionOf(item);
        Partition?[] bySmallId = _bySmallId;
        return ((uint)id < (uint)bySmallId.Length ? bySmallId[id] : null) ?? Find(id);
    }

    /// <returns>False if the item was counted before. Otherwise its offset is noted.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(TSource item, Partition partition)
    {
        if (_offsetOf is not null)
        {
            long offset = _offsetOf(item);
            if (offset <= partition.Offset && partition.Offset != Partition.NoOffset)
            {
                Repeats++;
                _onSkipped?.Invoke(item);
                return false;
            }

            partition.Offset = offset;
        }

        return true;
    }

    public void Write(StateWriter writer) => StoredPartitions.Write(writer, All);

    /// <summary>A partition that is no longer listed keeps its offset, but time doesn't wait for it until it sends an item.</summary>
    public void Load(in StateReader reader)
    {
        foreach (Partition stored in StoredPartitions.Read(reader))
        {
            Partition ours = All.Count < MostPartitions || _byId.ContainsKey(stored.Id) ? Find(stored.Id) : throw new InvalidDataException(
                "The checkpoint's partitions and the listed ones are more than 10,000 together. List the same, or start without it.");
            ours.Offset = stored.Offset;
            ours.Latest = stored.Latest;
            ours.AllAheadSince = stored.AllAheadSince;
            ours.Standing = ours.Standing == Standing.Aside && stored.Standing == Standing.Joined ? Standing.Joined : ours.Standing;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Partition Find(int id)
    {
        if (_byId.TryGetValue(id, out Partition? partition))
        {
            return partition;
        }

        partition = _byId[id] = All.Count < MostPartitions ? new(id, Standing.Aside) : throw new InvalidOperationException(
            FormattableString.Invariant($"The partition {id} is one more than the 10,000 that a query may have. Check the selector."));
        All.Add(partition);
        if (id is >= 0 and < MostPartitions)
        {
            Array.Resize(ref _bySmallId, id < _bySmallId.Length ? _bySmallId.Length : 2 * (id + 1));
            _bySmallId[id] = partition;
        }

        return partition;
    }
}
