namespace Sketch.Linq;

/// <summary>A sketch that merges with others of its kind, which lets <c>EstimateWith</c> run it in sliding windows too.</summary>
/// <typeparam name="T">The type of the items that it takes.</typeparam>
/// <typeparam name="TSelf">The implementing type.</typeparam>
public interface IMergeableEstimator<in T, in TSelf> : IEstimator<T>
{
    /// <summary>Adds what another estimator has seen. Windows merge in no fixed order, so the order must not matter.</summary>
    /// <param name="other">An estimator from the same factory. It is used again, so leave it unchanged and share no state with it.</param>
    void Merge(TSelf other);
}
