namespace Sketch.Linq;

/// <summary>The result of <c>EstimateFrequencies</c>, which estimates how often any key occurred, or its total weight.</summary>
/// <typeparam name="TKey">The key type.</typeparam>
/// <remarks>
/// It is immutable, and safe on any thread. It holds no keys, so it can't list them, and its JSON is that of an
/// <see cref="F2Sketch{T}"/>: a Base64 string, which reads back as either type.
/// </remarks>
[JsonConverter(typeof(SketchJsonConverter))]
public sealed class Frequencies<TKey> : IJsonSketch
{
    private readonly KeyBlocks<TKey> _keys;
    private readonly F2Counter _counter;
    private readonly PointQuery _query;

    internal Frequencies(F2Counter counter, KeyHasher<TKey> hasher, bool isSigned)
    {
        _keys = new(hasher);
        _counter = counter;
        _query = new(counter, isSigned);
    }

    /// <summary>Gets a key's count, without allocating. The bounds' confidence applies to each look-up on its own.</summary>
    /// <param name="key">Any key. For a key that never occurred, the bounds include 0.</param>
    public Estimate this[TKey key] => _query.Of(_keys.Hash(key));

    byte[] IJsonSketch.ToBytes() => _keys.Hasher.Store(new F2Body(_counter));

    IJsonSketch IJsonSketch.Load(byte[] bytes) => FromBytes(bytes, options: null);

    // The bytes don't record whether any weight was negative, so the bounds must allow for it.
    internal static Frequencies<TKey> FromBytes(byte[] bytes, SketchOptions<TKey>? options)
    {
        KeyHasher<TKey> hasher = SketchOptions<TKey>.HasherWithoutAlgorithm(options);
        return new(((F2Body)hasher.Load(bytes, SketchKind.F2)).Counter, hasher, isSigned: true);
    }
}
