using System.Runtime.CompilerServices;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Passes;

/// <summary>The partitions of one pass. It finds each item's, and tells the items that were counted before.</summary>
internal sealed class PartitionTable<TSource>
{
    private const int MostPartitions = Partitioning<TSource>.MostPartitions;

    private readonly Func<TSource, int> _partitionOf;
    private readonly Func<TSource, long>? _offsetOf;
    private readonly Action<TSource>? _onSkipped;
    private readonly Dictionary<int, Partition> _all = [];

    // Most logs number their partitions from 0, and those need no hashing.
    private Partition?[] _byNumber = [];

    public PartitionTable(Partitioning<TSource> partitioning)
    {
        (_partitionOf, _offsetOf) = (partitioning.PartitionOf, partitioning.OffsetOf);
        _onSkipped = partitioning.OnSkipped;
        Array.ForEach(partitioning.Listed, id => Find(id).Standing = Standing.Listed);
    }

    public Dictionary<int, Partition>.ValueCollection All => _all.Values;

    public bool HasOffsets => _offsetOf is not null;

    public bool HasSkipHandler => _onSkipped is not null;

    /// <summary>How many items of this run were counted before.</summary>
    public long Repeats { get; private set; }

    /// <returns>False if the item was counted before. Otherwise its offset is noted.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(TSource item, out Partition partition)
    {
        (int id, Partition?[] byNumber) = (_partitionOf(item), _byNumber);
        partition = ((uint)id < (uint)byNumber.Length ? byNumber[id] : null) ?? Find(id);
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

    /// <summary>One that was listed and no longer is keeps its offset, but is not waited for until it speaks.</summary>
    public void Load(in ByteReader reader)
    {
        foreach (Partition stored in StoredPartitions.Read(reader))
        {
            Partition ours = _all.Count < MostPartitions || _all.ContainsKey(stored.Id) ? Find(stored.Id) : throw new InvalidDataException(
                "The checkpoint's partitions and the listed ones are more than 10,000 together. List the same, or start without it.");
            (ours.Offset, ours.Latest, ours.AllAheadSince) = (stored.Offset, stored.Latest, stored.AllAheadSince);
            ours.Standing = ours.Standing == Standing.Aside && stored.Standing == Standing.Joined ? Standing.Joined : ours.Standing;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Partition Find(int id)
    {
        if (_all.TryGetValue(id, out Partition? partition))
        {
            return partition;
        }

        partition = _all[id] = _all.Count < MostPartitions ? new(id, Standing.Aside) : throw new InvalidOperationException(
            FormattableString.Invariant($"The partition {id} is one more than the 10,000 that a query may have. Check the selector."));
        if (id is >= 0 and < MostPartitions)
        {
            Array.Resize(ref _byNumber, id < _byNumber.Length ? _byNumber.Length : 2 * (id + 1));
            _byNumber[id] = partition;
        }

        return partition;
    }
}
