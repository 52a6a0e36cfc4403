namespace Sketch.Linq.Live;

/// <summary>
/// The closed steps of a live object that have items. Each block of 16 also has a total, which is a step of a coarser instance of this
/// class. So a window of any length is covered by a few dozen states: totals in its middle, and finer steps at its two ends.
/// </summary>
/// <remarks><paramref name="combine"/> merges states into one, or returns them apart if it can't. It doesn't change them.</remarks>
internal sealed class ClosedSteps<TSource, TValue>(int length, Func<Accumulator<TSource, TValue>[], Accumulator<TSource, TValue>[]> combine)
{
    private const int BlockBits = 4;

    // A replica whose clock is behind doesn't count our newest steps yet, so older steps keep the hashes that only these repeat.
    private const int Recent = 16;

    private readonly ClosedSteps<TSource, TValue>? _totals = length > 2 << BlockBits ? new(length >> BlockBits, combine) : null;
    private SlidingList<(long Step, Accumulator<TSource, TValue>[] States)> _steps = new();
    private long _added;
    private long _thinned;

    public ReadOnlySpan<(long Step, Accumulator<TSource, TValue>[] States)> All => _steps.Items;

    /// <summary>Adds a step that is later than all others. Call <see cref="DropBefore"/> before the next <see cref="Cover"/>.</summary>
    public void Add(long step, Accumulator<TSource, TValue>[] states)
    {
        if (_totals is not null && All is [.., (long last, _)] && last >> BlockBits != step >> BlockBits)
        {
            Accumulator<TSource, TValue>[] block = [.. StatesOf(All[StartOf(last >> BlockBits)..])];
            _totals.Add(last >> BlockBits, block.Length == 1 ? block : combine(block));
        }

        _steps.Add((step, states));
        _added++;
    }

    public void DropBefore(long step)
    {
        _steps.RemoveFirst(CountBefore(step));

        // A total goes with the first step of its block.
        _totals?.DropBefore(((step - 1) >> BlockBits) + 1);
    }

    /// <summary>Gives a few states that have each step once, the oldest first.</summary>
    public List<Accumulator<TSource, TValue>> Cover() => _totals is { All: [(long first, _), ..] totals }
        ? [.. StatesOf(All[..StartOf(first)]), .. _totals.Cover(), .. StatesOf(All[StartOf(totals[^1].Step + 1)..])]
        : StatesOf(All);

    /// <summary>Lets older samples drop the hashes that the steps added since the last call make useless. See IThinnable.</summary>
    public void Thin()
    {
        if (_added > _thinned)
        {
            // Every n-th step starts a pass over 4n older ones, for each power of two n. So a step costs a few visits for each such power,
            // and every step has been thinned by at least half of those that are newer.
            long older = 4L << BitOperations.Log2((ulong)(_added ^ _thinned));
            _thinned = _added;
            IThinnable.ThinParts(NewestFirst(0, Recent), dropsRepeats: false);
            IThinnable.ThinParts(NewestFirst(Recent, older), dropsRepeats: true);
            _totals?.Thin();
        }
    }

    private static List<Accumulator<TSource, TValue>> StatesOf(ReadOnlySpan<(long Step, Accumulator<TSource, TValue>[] States)> steps) =>
        [.. steps.ToArray().SelectMany(step => step.States)];

    private IEnumerable<Accumulator<TSource, TValue>> NewestFirst(int skip, long count) =>
        Enumerable.Range(skip + 1, (int)Math.Clamp(_steps.Count - skip, 0, count)).SelectMany(age => Enumerable.Reverse(All[^age].States));

    private int StartOf(long block) => CountBefore(block << BlockBits);

    private int CountBefore(long step) => ~All.BinarySearch(new JustBefore(step));

    private readonly struct JustBefore(long step) : IComparable<(long Step, Accumulator<TSource, TValue>[] States)>
    {
        public int CompareTo((long Step, Accumulator<TSource, TValue>[] States) other) => step <= other.Step ? -1 : 1;
    }
}
