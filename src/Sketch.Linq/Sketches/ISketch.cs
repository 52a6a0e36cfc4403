namespace Sketch.Linq.Sketches;

/// <summary>What a measure needs from any sketch, whatever goes into it and comes out.</summary>
internal interface ISketch<in TSelf>
{
    /// <summary>Adds what <paramref name="other"/> has seen. It comes from the same plan, and is left as it is.</summary>
    void Merge(TSelf other);

    /// <summary>Returns to the state of a new sketch, keeping memory for the next use.</summary>
    void Clear();

    /// <summary>Gives an empty sketch coin tosses of its own, if it tosses any. Those of a new sketch are number 0.</summary>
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
