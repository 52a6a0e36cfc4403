namespace Sketch.Orleans;

public static partial class SketchClusterServiceCollectionExtensions
{
    /// <summary>Lets this host's silo merge the summaries of a measure. Every silo needs each measure that is published.</summary>
    /// <typeparam name="TSource">The type of the items.</typeparam>
    /// <typeparam name="TValue">The type of the result.</typeparam>
    /// <param name="services">The host's services.</param>
    /// <param name="measure">The measure, built as its publishers build it. The silo runs none of its selectors.</param>
    /// <returns>The same services.</returns>
    /// <remarks>A host that registers a publisher of it has it already. Until a silo has it, publishers keep their items.</remarks>
    /// <example><code>builder.Services.AddSketchCluster(options).AddSketchMeasure(board);</code></example>
    /// <exception cref="ArgumentNullException">The services or the measure is null.</exception>
    /// <exception cref="NotSupportedException">A part of the measure doesn't merge, or can't be stored.</exception>
    public static IServiceCollection AddSketchMeasure<TSource, TValue>(this IServiceCollection services, Measure<TSource, TValue> measure)
    {
        ArgumentNullException.ThrowIfNull(services);
        return services.AddSingleton(SummaryKind.Of(measure));
    }
}
