namespace Sketch.Linq.Sketches.Custom;

/// <summary>A user's estimator, as a sketch. It is cleared by being replaced, so users have no reset to get wrong.</summary>
internal sealed class CustomSketch<T, TEstimator>(CustomPlan<T, TEstimator> plan) : IEstimating<CustomSketch<T, TEstimator>>
    where TEstimator : class, IEstimator<T>
{
    private TEstimator? _estimator;

    public TEstimator Estimator => _estimator ??= plan.NewEstimator();

    public Estimate Read() => Estimator.Estimate;

    public void Merge(CustomSketch<T, TEstimator> other) => ((IMergeableEstimator<T, TEstimator>)Estimator).Merge(other.Estimator);

    public void Clear() => _estimator = null;
}
