namespace Sketch.Linq;

/// <summary>Ready-made encoders for <see cref="SketchOptions{TKey}.Keys"/>.</summary>
public static class KeyEncoder
{
    // Left without a nullable annotation, so that it fits sources of string and of string? alike.
#nullable disable annotations
#pragma warning disable RS0041
    /// <summary>Gets an encoder that equates strings as <see cref="StringComparer.OrdinalIgnoreCase"/> does.</summary>
    /// <remarks>A letter that gains a case mapping in a later version of Unicode may hash differently on a later runtime.</remarks>
    public static KeyEncoder<string> OrdinalIgnoreCase { get; } = new IgnoreCaseEncoder();
#pragma warning restore RS0041
#nullable restore annotations

    /// <summary>Gets an encoder for keys that are already good 64-bit hashes, and are used as they are.</summary>
    /// <remarks>The seed has no effect on them. Keys that are not uniformly random, such as ids, give wrong estimates.</remarks>
    public static KeyEncoder<ulong> Prehashed { get; } = new PrehashedEncoder();

    /// <summary>Creates an encoder that equates arrays, lists and other sequences with the same items in the same order.</summary>
    /// <typeparam name="T">The type of the items, which may be any supported key type.</typeparam>
    /// <returns>An encoder that converts to the one for arrays, for lists or for their interfaces.</returns>
    /// <example>
    /// <code>posts.EstimateDistinct(post => post.Tags, options: new() { Keys = KeyEncoder.Sequence&lt;string&gt;() });</code>
    /// </example>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is not a supported key type.</exception>
    public static SequenceEncoder<T> Sequence<T>()
    {
        try
        {
            return new(DefaultEncoder<T>.Get().Name);
        }
        catch (NotSupportedException refusal)
        {
            throw new NotSupportedException(
                $"The items of a sequence must be of a supported key type, and {KeyTypes.Display(typeof(T))} is not. Select other items, " +
                "or write a KeyEncoder<T> that writes their count and then each one's parts.",
                refusal);
        }
    }

    /// <summary>Creates an encoder from a comparer's hash codes, for types that offer nothing better.</summary>
    /// <typeparam name="T">The key type.</typeparam>
    /// <param name="comparer">Supplies the hash codes.</param>
    /// <returns>
    /// An encoder whose sketches are valid in this process only, and can't be stored. For the ordinal string comparers it is a built-in
    /// 64-bit encoder instead, which has none of these limits.
    /// </returns>
    /// <remarks>
    /// Keys with the same 32-bit hash code count as one, and the bounds don't include that loss. Even with ideal hash codes it is about
    /// 0.1% at ten million keys and 1% at a hundred million. To catch worse codes, the encoder keeps about a thousand of the keys that
    /// it is given, and throws an <see cref="InvalidOperationException"/> once unequal ones share codes more often than chance explains.
    /// </remarks>
    /// <exception cref="ArgumentNullException"><paramref name="comparer"/> is null.</exception>
    public static KeyEncoder<T> FromComparer<T>(IEqualityComparer<T> comparer)
    {
        ArgumentNullException.ThrowIfNull(comparer);
        return typeof(T) == typeof(string)
            && StringComparer.IsWellKnownOrdinalComparer((IEqualityComparer<string?>)comparer, out bool anyCase)
            ? (KeyEncoder<T>)(object)(anyCase ? OrdinalIgnoreCase : DefaultEncoder<string>.Get())
            : new ComparerEncoder<T>(comparer, new CollisionWatch<T>(comparer));
    }
}
