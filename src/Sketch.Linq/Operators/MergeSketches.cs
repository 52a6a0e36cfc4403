namespace Sketch.Linq;

public static partial class SketchOperators
{
    /// <summary>Merges sketches into a new one.</summary>
    /// <typeparam name="TSketch">The type of the sketches.</typeparam>
    /// <param name="source">The sketches, which are left as they are.</param>
    /// <returns>A new sketch of everything that was added to any of them.</returns>
    /// <example><code>Estimate thisWeek = days.MergeSketches().Estimate;</code></example>
    /// <exception cref="ArgumentNullException">The source is null.</exception>
    /// <exception cref="ArgumentException">Two of the sketches have incompatible settings, such as different seeds.</exception>
    /// <exception cref="InvalidOperationException">The source is empty, or holds a null.</exception>
    public static TSketch MergeSketches<TSketch>(this IEnumerable<TSketch> source)
        where TSketch : class, IMergeableSketch<TSketch> =>
        FinalDriver.Run(source, MergedSketch<TSketch>.Measure);

    /// <summary>Merges sketches into a new one, in parallel.</summary>
    /// <inheritdoc cref="MergeSketches{TSketch}(IEnumerable{TSketch})"/>
    public static TSketch MergeSketches<TSketch>(this ParallelQuery<TSketch> source)
        where TSketch : class, IMergeableSketch<TSketch> =>
        ParallelDriver.Run(source, MergedSketch<TSketch>.Measure);

    /// <summary>Merges sketches into a new one, asynchronously.</summary>
    /// <param name="cancellationToken">Stops reading the source. The operator then throws, and gives no partial result.</param>
    /// <inheritdoc cref="MergeSketches{TSketch}(IEnumerable{TSketch})"/>
    public static ValueTask<TSketch> MergeSketchesAsync<TSketch>(
        this IAsyncEnumerable<TSketch> source, CancellationToken cancellationToken = default)
        where TSketch : class, IMergeableSketch<TSketch> =>
        FinalDriver.RunAsync(source, MergedSketch<TSketch>.Measure, cancellationToken);
}
