namespace Sketch.Linq.Sketches;

/// <summary>Takes hashes with signed weights, singly or in blocks. Both ways lead to the same state.</summary>
internal interface IWeightSink
{
    void Add(ulong hash, long weight);

    /// <summary>Adds a block of hashes. If <paramref name="weights"/> is empty, each hash weighs 1.</summary>
    void AddBlock(ReadOnlySpan<ulong> hashes, ReadOnlySpan<long> weights)
    {
        for (int i = 0; i < hashes.Length; i++)
        {
            Add(hashes[i], weights.IsEmpty ? 1 : weights[i]);
        }
    }
}

/// <summary>A sketch that guards its own counters against overflow.</summary>
internal interface IBudgeted : IWeightSink
{
    WeightBudget Budget { get; }
}
