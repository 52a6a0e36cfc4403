using System.Text.Json.Serialization.Metadata;

namespace Sketch.Linq;

/// <summary>How keys are hashed. Write it in place, as <c>options: new() { Seed = 7 }</c>.</summary>
/// <typeparam name="TKey">The key type.</typeparam>
public class SketchOptions<TKey>
{
    /// <summary>Gets the seed of the hash functions. The default is fixed, so results repeat and sketches merge.</summary>
    /// <remarks>Whoever knows the seed can craft keys that skew an estimate. For untrusted keys, use a secret random seed.</remarks>
    public ulong Seed { get; init; }

    /// <summary>Gets what makes two keys the same, or null for the equality that <c>Distinct()</c> uses.</summary>
    public KeyEncoder<TKey>? Keys { get; init; }

    /// <summary>Gets how to store top keys or sampled keys that are not built-in scalars or tuples. Other sketches store no keys.</summary>
    public JsonTypeInfo<TKey>? JsonTypeInfo { get; init; }

    /// <summary>Gets how many threads a final operator may use on an array or a list: 1 by default, or -1 for every processor.</summary>
    /// <remarks>
    /// The result is identical, but the selectors must be thread-safe. Other sources, and measures that depend on the order of the items,
    /// such as top keys, stay on one thread.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">The value is 0, or less than -1.</exception>
    public int MaxDegreeOfParallelism
    {
        get;
        init => field = value is -1 or > 0 ? value : throw new ArgumentOutOfRangeException(
            nameof(MaxDegreeOfParallelism), value, "MaxDegreeOfParallelism must be 1 or more, or -1 for every processor.");
    } = 1;

    /// <summary>The name of the algorithm that a derived type asks for, or null for the default one.</summary>
    internal virtual string? ChosenAlgorithm => null;

    /// <summary>The most threads that the options allow. The mask turns -1 into <see cref="int.MaxValue"/>.</summary>
    internal static int ParallelismOf(SketchOptions<TKey>? options) => (options?.MaxDegreeOfParallelism ?? 1) & int.MaxValue;

    /// <summary>The hashing that <paramref name="options"/> ask for.</summary>
    /// <exception cref="NotSupportedException">The key type has no encoding.</exception>
    internal static KeyHasher<TKey> HasherOf(SketchOptions<TKey>? options) =>
        new(options?.Keys ?? DefaultEncoder<TKey>.Get(), options?.Seed ?? 0);

    /// <summary>Like <see cref="HasherOf"/>, for an operator with only one algorithm. It throws if the options choose another.</summary>
    internal static KeyHasher<TKey> HasherWithoutAlgorithm(SketchOptions<TKey>? options) => options?.ChosenAlgorithm is string algorithm
        ? throw new ArgumentException(
            $"This operator has one algorithm, and can't use {algorithm}. Leave Algorithm unset.", nameof(options))
        : HasherOf(options);
}
