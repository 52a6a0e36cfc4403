namespace Sketch.Linq.Sketches;

/// <summary>The operations that a measure needs from every sketch, whatever its input and its result.</summary>
internal interface ISketch<in TSelf>
{
    /// <summary>Adds what <paramref name="other"/> has seen. The other sketch must have the same plan, and is not changed.</summary>
    void Merge(TSelf other);

    /// <summary>Returns to the state of a new sketch, keeping memory for the next use.</summary>
    void Clear();

    /// <summary>Reseeds an empty sketch, if it draws random numbers. A new sketch has the random seed 0.</summary>
    void Reseed(ulong randomSeed)
    {
    }
}

/// <summary>A sketch that gives one estimate.</summary>
internal interface IEstimating<in TSelf> : ISketch<TSelf>
{
    /// <summary>The estimate so far. Reading it never changes a later one.</summary>
    Estimate Read();
}
