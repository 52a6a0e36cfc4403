using System.Collections.Immutable;

namespace Sketch.Linq;

// Left without nullable annotations, so that it fits sources of T[] and of T[]? alike.
#nullable disable annotations
#pragma warning disable RS0041

/// <summary>Equates sequences with the same items in the same order. Get one from <see cref="KeyEncoder.Sequence{T}"/>.</summary>
/// <typeparam name="T">The type of the items.</typeparam>
/// <remarks>The same items are the same key in every kind of collection. A null sequence is one key, and an empty one another.</remarks>
public sealed class SequenceEncoder<T> : KeyEncoder<IEnumerable<T>>
{
    internal SequenceEncoder(string itemName)
        : base($"[{itemName}]")
    {
    }

    /// <summary>Gives the same encoder for arrays.</summary>
    /// <param name="encoder">The encoder.</param>
    public static implicit operator KeyEncoder<T[]>(SequenceEncoder<T> encoder) => encoder?.For<T[]>();

    /// <summary>Gives the same encoder for lists.</summary>
    /// <param name="encoder">The encoder.</param>
    public static implicit operator KeyEncoder<List<T>>(SequenceEncoder<T> encoder) => encoder?.For<List<T>>();

    /// <summary>Gives the same encoder for <see cref="IList{T}"/>.</summary>
    /// <param name="encoder">The encoder.</param>
    public static implicit operator KeyEncoder<IList<T>>(SequenceEncoder<T> encoder) => encoder?.For<IList<T>>();

    /// <summary>Gives the same encoder for <see cref="IReadOnlyList{T}"/>.</summary>
    /// <param name="encoder">The encoder.</param>
    public static implicit operator KeyEncoder<IReadOnlyList<T>>(SequenceEncoder<T> encoder) => encoder?.For<IReadOnlyList<T>>();

    /// <summary>Gives the same encoder for immutable arrays.</summary>
    /// <param name="encoder">The encoder.</param>
    public static implicit operator KeyEncoder<ImmutableArray<T>>(SequenceEncoder<T> encoder) => encoder?.For<ImmutableArray<T>>();

    /// <summary>Gives the same encoder for any other type of collection.</summary>
    /// <typeparam name="TSequence">The key type.</typeparam>
    /// <returns>An encoder with the same name and the same hashes.</returns>
    public KeyEncoder<TSequence> For<TSequence>()
        where TSequence : IEnumerable<T> => new ItemsEncoder<TSequence, T>(Name);

    /// <inheritdoc/>
    public override void Encode(IEnumerable<T> key, ref KeyWriter writer) => Sequences.Write(key, ref writer);
}
