using System.Runtime.CompilerServices;
using Sketch.Linq.Keys;

namespace Sketch.Linq.Sketches.Count;

/// <summary>
/// The default count sketch: one Morris counter, which draws the gap to its next level so that an item costs a decrement.
/// </summary>
internal sealed class Morris : ICountSink, IEstimating<Morris>
{
    // The chance is carried from level to level by multiplication, and worked out afresh at levels that are multiples
    // of this. Rounding errors stay small, and the result doesn't depend on where calls begin.
    private const int FreshChanceInterval = 1024;

    private double _chance;

    /// <summary>Creates a counter at a level, with a fresh gap unless a stored one is given.</summary>
    public Morris(MorrisPlan plan, long level, ulong stream, long gap = 0)
    {
        Plan = plan;
        MoveTo(level, stream);
        Gap = gap > 0 ? gap : Gap;
    }

    public MorrisPlan Plan { get; }

    public long Level { get; private set; }

    /// <summary>Names the random numbers from which the gaps are drawn, one for each level.</summary>
    public ulong Stream { get; private set; }

    /// <summary>How many more items it takes to reach the next level.</summary>
    public long Gap { get; private set; }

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

    public Estimate Read() => Level <= Plan.ExactLimit ? Estimate.Exact(Level) : Plan.Accuracy.Around(Plan.Scale.ValueOf(Level));

    /// <summary>Rounds the sum of the two values to a level at random, which keeps the counter unbiased.</summary>
    public void Merge(Morris other)
    {
        if (other.Level == 0)
        {
            return;
        }

        if (Level == 0 && (other.Plan.Accuracy, other.Plan.ExactLimit) == (Plan.Accuracy, Plan.ExactLimit))
        {
            (Level, Stream, Gap, _chance) = (other.Level, other.Stream, other.Gap, other._chance);
            return;
        }

        // Counters of one seed share their stream. Mixing in both levels keeps a chain of merges from rounding one way.
        ulong stream = SplitMix.Hash((ulong)other.Level, SplitMix.Hash((ulong)Level, Stream));
        double sum = Plan.Scale.ValueOf(Level) + other.Plan.Scale.ValueOf(other.Level);
        if (sum > 1e300)
        {
            throw new OverflowException("The merged count would pass 1e300, the most that a Morris counter holds.");
        }

        long level = Plan.Scale.Round(sum, SplitMix.Hash(ulong.MaxValue, stream));
        MoveTo(level, level <= Plan.ExactLimit ? Stream : stream);
    }

    public void Clear() => MoveTo(0, Plan.FirstStream);

    public void UseCoins(ulong coins) => Stream = coins == 0 ? Stream : SplitMix.Hash(coins, Stream);

    private void MoveTo(long level, ulong stream)
    {
        (Level, Stream, Gap, _chance) = (level, stream, 1, 1);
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
        (long gap, double chance) = (Gap, _chance);
        double shrink = 1 / (1 + Plan.Scale.Growth);
        while (count >= gap)
        {
            count -= gap;
            level++;
            chance = level % FreshChanceInterval == 0 ? 1 / Plan.Scale.StepAt(level) : chance * shrink;
            gap = MorrisScale.DrawGap(chance, SplitMix.Hash((ulong)level, Stream));
        }

        (Level, Gap, _chance) = (level, gap - count, chance);
    }
}
