namespace Sketch.Linq;

/// <summary>A sketch that you hold as an object, and can read, merge, copy and store.</summary>
/// <typeparam name="TSelf">The sketch's own type.</typeparam>
/// <remarks>
/// A sketch is not thread-safe, not even for reading its estimate. But while nothing else uses it, any number of threads may
/// clone it, store it, or merge it into other sketches.
/// </remarks>
public interface IMergeableSketch<TSelf>
    where TSelf : class, IMergeableSketch<TSelf>
{
    /// <summary>Gets the estimate so far. Reading it has no effect on later estimates.</summary>
    Estimate Estimate { get; }

    /// <summary>Adds what another sketch has seen to this one.</summary>
    /// <param name="other">The sketch to merge into this one. It is not changed.</param>
    /// <exception cref="ArgumentNullException"><paramref name="other"/> is null.</exception>
    /// <exception cref="ArgumentException">
    /// The sketches have incompatible settings, such as different seeds. This sketch is unchanged.
    /// </exception>
    void Merge(TSelf other);

    /// <summary>Makes a copy that changes independently.</summary>
    /// <returns>The copy.</returns>
    TSelf Clone();

    /// <summary>Stores the sketch, for its type's <c>FromBytes</c> to load. Equal states give equal bytes on any machine.</summary>
    /// <returns>The bytes.</returns>
    /// <exception cref="NotSupportedException">
    /// The key encoder is from <see cref="KeyEncoder.FromComparer"/>, whose hashes differ between processes.
    /// </exception>
    byte[] ToBytes();
}
