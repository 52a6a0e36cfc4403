using Sketch.Linq.Queries;
using Sketch.Linq.Sketches.Custom;

namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <returns>The measure.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateWith{TSource, TKey, TEstimator}(IEnumerable{TSource}, Func{TSource, TKey}, Func{TEstimator})"/>
    public Measure<TSource, Estimate> EstimateWith<TKey, TEstimator>(Func<TSource, TKey> keySelector, Func<TEstimator> factory)
        where TEstimator : class, IEstimator<TKey>
    {
        ArgumentNullException.ThrowIfNull(keySelector);
        ArgumentNullException.ThrowIfNull(factory);
        return Filtered(new ItemMeasure<TSource, CustomSketch<TKey, TEstimator>, Estimate>(
            nameof(EstimateWith), new CustomPlan<TKey, TEstimator>(factory), Add, Read));

        bool Add(CustomSketch<TKey, TEstimator> sketch, TSource item)
        {
            sketch.Estimator.Add(keySelector(item));
            return true;
        }
    }

    /// <returns>The measure.</returns>
    /// <inheritdoc cref="SketchOperators.EstimateWith{TSource, TEstimator}(IEnumerable{TSource}, Func{TEstimator})"/>
    public Measure<TSource, Estimate> EstimateWith<TEstimator>(Func<TEstimator> factory)
        where TEstimator : class, IEstimator<TSource> =>
        EstimateWith(Itself, factory);
}
