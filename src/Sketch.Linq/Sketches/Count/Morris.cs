namespace Sketch.Linq.Sketches.Count;

/// <summary>
/// The default count sketch: one Morris counter, which draws the gap to its next level so that an item costs a decrement.
/// </summary>
internal sealed partial class Morris : ICountSink, IEstimating<Morris>
{
    // The chance is carried from level to level by multiplication, and worked out afresh at levels that are multiples
    // of this. Rounding errors stay small, and the result doesn't depend on where calls begin.
    private const int FreshChanceInterval = 1024;

    // Climbing this many levels takes tens of milliseconds. At the default accuracy, no count that fits a long needs that many.
    private const long MostLevelsClimbed = 1 << 22;

    private double _chance;

    /// <summary>Creates a counter at a level, with a fresh gap unless a stored one is given.</summary>
    public Morris(MorrisPlan plan, long level, ulong stream, long gap = 0, double mergeError = 0)
    {
        Plan = plan;
        MergeError = mergeError;
        MoveTo(level, stream);
        Gap = gap > 0 ? gap : Gap;
    }

    public MorrisPlan Plan { get; private set; }

    public long Level { get; private set; }

    /// <summary>Identifies the sequence of random numbers from which the gaps are drawn, one for each level.</summary>
    public ulong Stream { get; private set; }

    /// <summary>How many more items it takes to reach the next level.</summary>
    public long Gap { get; private set; }

    /// <summary>The standard deviation, in items, that merges have added to that of one pass. Adding items doesn't change it.</summary>
    public double MergeError { get; private set; }

    private double Value => Plan.Scale.ValueOf(Level);

    public void Add(long count)
    {
        if (count < Gap)
        {
            Gap -= count;
        }
        else if (count <= Plan.ExactLimit - Level)
        {
            Level += count;
        }
        else
        {
            Climb(count);
        }
    }

    /// <summary>Adds in bounded time. A count that would climb too many levels is added in one jump, as in a merge.</summary>
    public void AddOrJump(long count)
    {
        if (count > MostLevelsClimbed && Plan.Scale.LevelBelow(Value + count) - Math.Max(Level, Plan.ExactLimit) > MostLevelsClimbed)
        {
            Absorb(count, deviation: 0, salt: (ulong)count);
        }
        else
        {
            Add(count);
        }
    }

    public Estimate Read() => Level <= Plan.ExactLimit ? Estimate.Exact(Level) : Plan.Around(Value, MergeError);

    public void Clear()
    {
        MoveTo(0, Plan.FirstStream);
        MergeError = 0;
    }

    public Morris Clone() => On(Plan, Stream);

    /// <summary>Copies the counter onto another random stream. The plan must have the same scale.</summary>
    public Morris On(MorrisPlan plan, ulong stream) => new(plan, Level, stream, Gap, MergeError);

    public void Reseed(ulong randomSeed) => Stream = randomSeed == 0 ? Stream : SplitMix.Hash(randomSeed, Stream);

    private void MoveTo(long level, ulong stream)
    {
        Level = level;
        Stream = stream;
        Gap = 1;
        _chance = 1;
        if (level > Plan.ExactLimit)
        {
            long from = Math.Max(Plan.ExactLimit, level - (level % FreshChanceInterval));
            double shrink = 1 / (1 + Plan.Scale.Growth);
            for (_chance = 1 / Plan.Scale.StepAt(from); from < level; from++)
            {
                _chance *= shrink;
            }

            Gap = MorrisScale.DrawGap(_chance, SplitMix.Hash((ulong)level, stream));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Climb(long count)
    {
        long level = Math.Max(Level, Plan.ExactLimit);
        count -= level - Level;
        long gap = Gap;
        double chance = _chance;
        double shrink = 1 / (1 + Plan.Scale.Growth);
        while (count >= gap)
        {
            count -= gap;
            level++;
            chance = level % FreshChanceInterval == 0 ? 1 / Plan.Scale.StepAt(level) : chance * shrink;
            gap = MorrisScale.DrawGap(chance, SplitMix.Hash((ulong)level, Stream));
        }

        Level = level;
        Gap = gap - count;
        _chance = chance;
    }
}
