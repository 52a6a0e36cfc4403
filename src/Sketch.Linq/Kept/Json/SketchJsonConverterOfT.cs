using System.Text.Json;

namespace Sketch.Linq;

/// <summary>
/// Reads sketches that have a seed or a key encoding of their own. Add it to <see cref="JsonSerializerOptions.Converters"/>.
/// </summary>
/// <typeparam name="TKey">
/// The key type of the sketches that it reads. It reads a <see cref="MorrisCounter"/> too, with the same seed.
/// </typeparam>
public sealed class SketchJsonConverter<TKey> : JsonConverterFactory
{
    private readonly SketchOptions<TKey> _options;

    /// <summary>Creates a converter.</summary>
    /// <param name="options">The seed and the key encoding that the sketches were built with.</param>
    /// <exception cref="ArgumentNullException"><paramref name="options"/> is null.</exception>
    /// <exception cref="NotSupportedException">The key type has no encoding that can be stored.</exception>
    public SketchJsonConverter(SketchOptions<TKey> options)
    {
        ArgumentNullException.ThrowIfNull(options);
        SketchOptions<TKey>.HasherWithoutAlgorithm(options).RequirePortable();
        _options = options;
    }

    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => LoaderOf(typeToConvert) is not null;

    /// <inheritdoc/>
    public override JsonConverter? CreateConverter(Type typeToConvert, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return LoaderOf(typeToConvert) is { } load ? new Base64Converter(typeToConvert, load) : null;
    }

    private Func<byte[], IJsonSketch>? LoaderOf(Type typeToConvert)
    {
        ArgumentNullException.ThrowIfNull(typeToConvert);
        return typeToConvert == typeof(DistinctSketch<TKey>) ? bytes => DistinctSketch<TKey>.FromBytes(bytes, _options)
            : typeToConvert == typeof(ConcurrentDistinctSketch<TKey>) ? bytes => ConcurrentDistinctSketch<TKey>.FromBytes(bytes, _options)
            : typeToConvert == typeof(F2Sketch<TKey>) ? bytes => F2Sketch<TKey>.FromBytes(bytes, _options)
            : typeToConvert == typeof(Frequencies<TKey>) ? bytes => Frequencies<TKey>.FromBytes(bytes, _options)
            : typeToConvert == typeof(SetSketch<TKey>) ? bytes => SetSketch<TKey>.FromBytes(bytes, _options)
            : typeToConvert == typeof(TopKeysSketch<TKey>) ? bytes => TopKeysSketch<TKey>.FromBytes(bytes, _options)
            : typeToConvert == typeof(MorrisCounter) ? bytes => MorrisCounter.FromBytes(bytes, new() { Seed = _options.Seed })
            : null;
    }
}
