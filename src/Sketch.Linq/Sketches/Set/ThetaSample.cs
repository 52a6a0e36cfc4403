namespace Sketch.Linq.Sketches.Set;

/// <summary>
/// Every 63-bit hash of a set that lies below a threshold, theta (Dasgupta, Lang, Rhodes and Thaler, 2016). Theta falls to the
/// least hash that there is no room for, so the state depends only on the set of hashes.
/// </summary>
/// <remarks>The sample takes over <paramref name="sorted"/>, which holds distinct entries between 0 and theta.</remarks>
internal sealed class ThetaSample(SetPlan plan, ulong theta, ulong[] sorted, Estimate? ceiling = null) : HashSink, IEstimating<ThetaSample>
{
    /// <summary>The theta of a sample that is the whole set.</summary>
    public const ulong Everything = long.MaxValue;

    private readonly SetPlan _firstPlan = plan;
    private LeastValues _least = new(plan.Capacity, theta, sorted);
    private (int Count, ulong Theta, Estimate Size)? _lastRead;

    public SetPlan Plan { get; private set; } = plan;

    /// <summary>The size of a superset, such as an input of an intersection, if that bounds this set better than its sample.</summary>
    public Estimate? Ceiling { get; private set; } = ceiling;

    public ulong Theta => _least.Cut;

    /// <summary>The sampled hashes, in rising order.</summary>
    public ReadOnlySpan<ulong> Entries => _least.Values;

    public int Count => _least.Count;

    public bool IsExact => Theta == Everything;

    /// <summary>Whether the set is known to be empty. A sample with no entries but a lowered theta may have missed keys.</summary>
    public bool IsEmpty => IsExact && Count == 0;

    /// <summary>The estimated size. Unlike <see cref="Read"/>, it doesn't write to the cache.</summary>
    public Estimate Size => IsExact || Ceiling == Estimate.Exact(Count)
        ? Estimate.Exact(Count)
        : SampleBounds.AtMost(SampleBounds.OfSize(Count, (double)Theta / Everything, Plan.Accuracy.Delta), Ceiling);

    public override ulong Limit => IsDerived || _least.Limit == Everything - 1 ? ulong.MaxValue : _least.Limit;

    // Adding any key, even one above theta, drops the ceiling and sizes an unsized plan, so no hash may be skipped.
    private bool IsDerived => Ceiling is not null || Plan.IsUnsized;

    // The Theta format allows neither 0 nor Everything as an entry, so those two hashes are moved to their neighbours.
    public static ulong EntryOf(ulong hash) => Math.Clamp(hash, 1, Everything - 1);

    public override void Add(ulong hash)
    {
        if (IsDerived)
        {
            Plan = Plan.SizedFor(Count);
            Ceiling = null;
            _lastRead = null;
            _least = new(Plan.Capacity, Theta, Entries.ToArray());
        }

        _least.Offer(EntryOf(hash));
    }

    public override void AddBlock(ReadOnlySpan<ulong> hashes)
    {
        if (IsDerived || hashes.ContainsAny(0UL, Everything))
        {
            base.AddBlock(hashes);
        }
        else
        {
            _least.Offer(hashes);
        }
    }

    public override void Settle() => _least.Settle();

    public Estimate Read()
    {
        if (_lastRead is not { } last || (last.Count, last.Theta) != (Count, Theta))
        {
            _lastRead = last = (Count, Theta, Size);
        }

        return last.Size;
    }

    /// <summary>Becomes the union, at the coarser of the two plans.</summary>
    public void Merge(ThetaSample other)
    {
        if (other != this)
        {
            Ceiling = IsEmpty ? other.Ceiling : other.IsEmpty ? Ceiling : Sum(Ceiling, other.Ceiling);
            Plan = SetPlan.Coarser(Plan, other.Plan);
            _lastRead = null;
            _least.Merge(other._least);
        }

        // Only exact whole ceilings are added up. Other sums would round differently for different orders of merges.
        static Estimate? Sum(Estimate? a, Estimate? b) =>
            a is { IsExact: true, Value: double x } && b is { IsExact: true, Value: double y } && x + y < 1L << 53
                ? Estimate.Exact(x + y)
                : null;
    }

    public void Clear()
    {
        Plan = _firstPlan;
        Ceiling = null;
        _lastRead = null;
        _least.Reset(Plan.Capacity, Everything);
    }

    /// <summary>Replaces the entries, and keeps the memory. They must be distinct, below theta, and in rising order.</summary>
    public ThetaSample Assign(ulong theta, ReadOnlySpan<ulong> entries)
    {
        _least.Reset(Plan.Capacity, theta, entries);
        return this;
    }

    /// <inheritdoc cref="HashSample{TPayload}.Thin"/>
    /// <remarks>
    /// A stored step must be exact or full, so a thinned one becomes the exact set of what it keeps, and is right only together with the
    /// newer steps. Where that rules out dropping repeats, it rules out thinning too, and the newest step only frees its spare room.
    /// </remarks>
    public static void Thin(IEnumerable<ThetaSample> steps, bool dropsRepeats)
    {
        HashSample<bool>? union = null;
        foreach (ThetaSample step in dropsRepeats ? steps : steps.Take(1))
        {
            // Theta is a hash of the step too, and may be the window's theta, so the union has room for one more.
            ulong[] hashes = step.IsExact ? [.. step.Entries] : [.. step.Entries, step.Theta];
            union ??= new(step.Plan.Capacity + 1);
            int kept = dropsRepeats ? union.Absorb(hashes, new bool[hashes.Length].AsSpan(), ulong.MaxValue, dropsRepeats) : hashes.Length;
            Array.Resize(ref hashes, kept);
            step._least = new(step.Plan.Capacity, Everything, hashes);
        }
    }

    public ThetaSample Clone() => new(Plan, Theta, Entries.ToArray(), Ceiling);
}
