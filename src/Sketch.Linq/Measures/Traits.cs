namespace Sketch.Linq.Measures;

/// <summary>What a shape or a driver must know of a measure before it runs it.</summary>
/// <param name="MaxBytes">The size that its sketches can grow to, counting only one group of each <c>PerKey</c>.</param>
/// <param name="MergeRefusal">Null if its states merge; otherwise why not, as a sentence.</param>
/// <param name="Parallelism">How many threads may share an array.</param>
/// <param name="MaxGroups">The highest limit on groups of any <c>PerKey</c> in the measure.</param>
/// <param name="KeepsKeys">Whether its result lists keys in the order, or the spelling, in which they first came.</param>
internal readonly record struct Traits(
    long MaxBytes, string? MergeRefusal, Parallelism Parallelism, int MaxGroups = 0, bool KeepsKeys = false)
{
    public Traits And(Traits other) => new(
        MaxBytes + other.MaxBytes,
        MergeRefusal ?? other.MergeRefusal,
        Parallelism.And(other.Parallelism),
        Math.Max(MaxGroups, other.MaxGroups),
        KeepsKeys || other.KeepsKeys);

    /// <summary>Refuses a measure whose states can't be merged.</summary>
    /// <param name="who">The first sentence of the message, which says what needs to merge. It has no full stop.</param>
    /// <param name="fix">The last sentence of the message, which says what to do instead.</param>
    public void RequireMerging(string who, string fix)
    {
        if (MergeRefusal is not null)
        {
            throw new NotSupportedException($"{who}. {MergeRefusal} {fix}");
        }
    }
}
