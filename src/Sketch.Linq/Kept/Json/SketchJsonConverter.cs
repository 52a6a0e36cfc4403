using System.Text.Json;

namespace Sketch.Linq;

/// <summary>Writes sketches as Base64 strings, and reads those that have the default seed and key encoding.</summary>
/// <remarks>
/// Every sketch type has a <see cref="JsonConverterAttribute"/> for this converter, so you need not register it. To read sketches with
/// another seed or key encoding, add a <see cref="SketchJsonConverter{TKey}"/> to the serializer's options.
/// </remarks>
public sealed class SketchJsonConverter : JsonConverterFactory
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert)
    {
        ArgumentNullException.ThrowIfNull(typeToConvert);
        return typeToConvert.IsAssignableTo(typeof(IJsonSketch));
    }

    /// <inheritdoc/>
    public override JsonConverter? CreateConverter(Type typeToConvert, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return CanConvert(typeToConvert) ? new Base64Converter(typeToConvert, LoaderOf(typeToConvert)) : null;
    }

    /// <summary>Gives a function that loads a sketch of the given type from its bytes, with the default options.</summary>
    // Without these attributes, Native AOT can't allocate a sketch type that a program reads from JSON but never builds.
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(DistinctSketch<>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(ConcurrentDistinctSketch<>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(F2Sketch<>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.NonPublicConstructors, typeof(Frequencies<>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(SetSketch<>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(TopKeysSketch<>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(MorrisCounter))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(RedisHyperLogLog))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(DataSketchesHll))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(PostgresHll))]
    [UnconditionalSuppressMessage("Trimming", "IL2067", Justification = "The dependencies above keep every type that it converts.")]
    internal static Func<byte[], IJsonSketch> LoaderOf(Type type) => ((IJsonSketch)RuntimeHelpers.GetUninitializedObject(type)).Load;
}
