namespace Sketch.Linq;

/// <summary>A sketch of your own that <c>EstimateWith</c> can run over any source, except in sliding windows.</summary>
/// <typeparam name="T">The type of the items that it takes.</typeparam>
/// <remarks>Calls on one estimator never overlap, so it needs no lock.</remarks>
public interface IEstimator<in T>
{
    /// <summary>Gets the estimate of the items so far. Reading it must not change a later one.</summary>
    Estimate Estimate { get; }

    /// <summary>Takes an item.</summary>
    /// <param name="item">The item. If it holds a buffer that you want to keep, copy the buffer, because sources reuse them.</param>
    void Add(T item);
}
