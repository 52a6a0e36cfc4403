using System.Runtime.CompilerServices;
using Sketch.Linq.Calendars;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Passes;

/// <summary>
/// Windows by event time, where that is the least of the partitions' own. Finding the least takes a look at each, so it only counts
/// those that are short of the next step's closing, and works the time out when none is left, or when the time is asked for.
/// </summary>
internal sealed class PartitionedTimePass<TSource, TValue> : EventTimePass<TSource, TValue>
{
    private readonly PartitionTable<TSource> _table;
    private Partition? _speaker;
    private int _behind;
    private long _furthest = -1;

    // Silence is measured on a clock that stands still until the first item, and while the source is kept waiting.
    private TimeSpan _listened;
    private TimeSpan _notListened;
    private TimeSpan _nextIdle;

    public PartitionedTimePass(Measure<TSource, TValue> measure, EventTime<TSource> time, PartitionTable<TSource> table)
        : base(measure, time)
    {
        (_table, _nextIdle) = (table, Windows.IdleTimeout ?? TimeSpan.MaxValue);
        NoteClosing();
    }

    public override PartitionTable<TSource> Partitions => _table;

    protected override long Current
    {
        get
        {
            Settle();
            return base.Current;
        }
    }

    protected override long Furthest => Math.Max(base.Current, _furthest < 0 ? long.MinValue : Grid.StepOf(_furthest));

    // While time waits for a partition that has sent nothing, reports follow the slowest of the others.
    protected override long Reported => Current is long step and not long.MinValue ? step
        : _table.All.Where(partition => partition.Latest >= 0 && partition.IsAwaited).Min(partition => (long?)partition.Latest)
            is long least ? Grid.StepOf(least)
        : long.MinValue;

    // Each partition has its own.
    protected override long PlainUntil => long.MaxValue;

    protected override TimeSpan NextIdle => new(Calendar.Sum(_nextIdle.Ticks, _notListened.Ticks));

    public override void Advance(Moment now, bool isIdle)
    {
        TimeSpan elapsed = now.Elapsed > Now ? now.Elapsed : Now;
        _notListened = HasBegun ? _notListened : elapsed;
        _listened = elapsed - _notListened;
        if (_listened >= _nextIdle)
        {
            LeaveOutSilent(Windows.IdleTimeout.GetValueOrDefault());
        }

        base.Advance(now, isIdle);
    }

    public override bool Add(TSource item)
    {
        if (!_table.TryTake(item, out Partition partition))
        {
            return NoteRepeat(partition);
        }

        long ticks = TimestampOf(item).UtcTicks;
        if (ticks >= partition.PlainUntil || !TryAddToHot(item, ticks))
        {
            _speaker = partition;
            return AddElsewhere(item, ticks);
        }

        (partition.Latest, partition.HeardAt) = (Math.Max(partition.Latest, ticks), _listened);
        return false;
    }

    protected override void SkipSilence(TimeSpan held) => _notListened += held;

    public override void Write(ByteWriter writer)
    {
        Settle();
        StoredPartitions.Write(writer, _table.All);
        base.Write(writer);
    }

    public override void Load(ref ByteReader reader)
    {
        _table.Load(reader);
        _furthest = _table.All.Max(partition => partition.Latest);
        base.Load(ref reader);
    }

    protected override bool NoteTime(long ticks)
    {
        Partition partition = _speaker!;
        (bool isTrusted, partition.AllAheadSince) = Limits.Judge(ticks, partition.AllAheadSince);
        partition.PlainUntil = long.MinValue;
        if (isTrusted)
        {
            NoteHeard();
        }

        // With no honest items in a partition, the clock is all there is to go by.
        if ((isTrusted ? ticks : Limits.ClockIfAllAhead(partition.AllAheadSince)) is long time and >= 0)
        {
            Hear(partition, time);
        }

        return isTrusted;
    }

    protected override void NoteClosing()
    {
        _behind = 0;
        foreach (Partition partition in _table.All)
        {
            _behind += partition.IsAwaited && partition.Latest < ClosesAt ? 1 : 0;
            MarkPlain(partition);
        }
    }

    protected override string WhyStepsStayOpen()
    {
        Partition? last = _table.All.Where(partition => partition.IsAwaited).MinBy(partition => partition.Latest);
        if (Windows.TakesAnyOrder || last is null)
        {
            return base.WhyStepsStayOpen();
        }

        string where = last.Latest < 0 ? "has sent nothing" : $"is at {Grid.Show(last.Latest):O}";
        return FormattableString.Invariant($"they wait for the partition {last.Id}, which {where}. ") +
            "Set IdleTimeout to go on without a silent partition, leave it out of the list, or use a longer step.";
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool NoteRepeat(Partition partition)
    {
        NoteItem();
        NoteHeard();
        if (_table.HasSkipHandler)
        {
            NoteHeldBack();
        }

        if (partition.Standing != Standing.Aside)
        {
            Hear(partition, partition.Latest);
        }

        Schedule();
        return Steps.Next < Limit;
    }

    private void Hear(Partition partition, long time)
    {
        bool wasBehind = partition.IsAwaited && partition.Latest < ClosesAt;
        if (!partition.IsAwaited)
        {
            // Time never goes back, so it is fixed before a partition that may be behind it comes in.
            Settle();
            (partition.IsIdle, partition.Standing) = (false, partition.Standing == Standing.Aside ? Standing.Joined : partition.Standing);
            _nextIdle = new(Math.Min(_nextIdle.Ticks, Calendar.Sum(_listened.Ticks, (Windows.IdleTimeout ?? TimeSpan.MaxValue).Ticks)));
        }

        (partition.Latest, partition.HeardAt, _furthest) = (Math.Max(partition.Latest, time), _listened, Math.Max(_furthest, time));
        _behind += (partition.Latest < ClosesAt ? 1 : 0) - (wasBehind ? 1 : 0);
        MarkPlain(partition);
        if (_behind == 0)
        {
            Settle();
            MoveOn(byTimer: false);
        }
    }

    private void LeaveOutSilent(TimeSpan timeout)
    {
        _nextIdle = TimeSpan.MaxValue;
        foreach (Partition partition in _table.All)
        {
            partition.IsIdle |= _listened - partition.HeardAt >= timeout;
            _nextIdle = partition.IsAwaited
                ? new(Math.Min(_nextIdle.Ticks, Calendar.Sum(partition.HeardAt.Ticks, timeout.Ticks)))
                : _nextIdle;
        }

        Settle();
        MoveOn(byTimer: false);
    }

    // With none to wait for, it is the latest of all, whichever fell silent last.
    private void Settle()
    {
        long least = long.MaxValue;
        foreach (Partition partition in _table.All)
        {
            least = partition.IsAwaited ? Math.Min(least, partition.Latest) : least;
        }

        Latest = Math.Max(Latest, least == long.MaxValue ? _table.All.Max(partition => partition.Latest) : least);
    }

    private void MarkPlain(Partition partition) => partition.PlainUntil =
        !partition.IsAwaited || partition.AllAheadSince != long.MaxValue ? long.MinValue
        : partition.Latest < ClosesAt ? ClosesAt
        : long.MaxValue;
}
