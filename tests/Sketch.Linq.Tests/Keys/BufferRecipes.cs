using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Sketch.Linq.Tests.Keys;

/// <summary>The measures and items from which release 1.2 wrote the files in Fixtures. Never write those files again.</summary>
internal static class BufferRecipes
{
    private static readonly MeasureBuilder<string> Builder = new();

    /// <summary>Sixty words, of which seven differ.</summary>
    public static string[] Words { get; } = [.. Enumerable.Range(0, 60).Select(i => $"w{i * i % 13}")];

    public static Measure<string, IReadOnlyDictionary<ReadOnlyMemory<byte>, long>> Groups => Builder.PerKey(Memory, g => g.Count());

    public static Measure<string, (Estimate, Estimate)> Distinct =>
        Builder.EstimateDistinct(Sequence).Zip(Builder.EstimateDistinct(word => (1, Sequence(word))).Named("pairs"));

    public static Measure<string, IReadOnlyList<KeyEstimate<ReadOnlySequence<byte>>>> Heaviest =>
        Builder.EstimateTopKeys(Sequence, 10, options: new() { JsonTypeInfo = Json });

    public static Measure<string, IReadOnlyList<KeyEstimate<ReadOnlySequence<byte>>>> TopGroups =>
        Builder.EstimateTopGroups(Sequence, word => word, 10, options: new() { JsonTypeInfo = Json });

    public static Measure<string, KeySample<ReadOnlySequence<byte>, long>> Sample =>
        Builder.ToKeySample(Sequence, key => key.Count(), options: new() { JsonTypeInfo = Json });

    private static JsonTypeInfo<ReadOnlySequence<byte>> Json { get; } = (JsonTypeInfo<ReadOnlySequence<byte>>)new JsonSerializerOptions
    {
        Converters = { new SequenceConverter() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    }.GetTypeInfo(typeof(ReadOnlySequence<byte>));

    public static byte[] Fixture(string name) =>
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Keys", "Fixtures", $"1.2-{name}.bin"));

    public static ReadOnlyMemory<byte> Memory(string word) => Encoding.UTF8.GetBytes(word);

    public static ReadOnlySequence<byte> Sequence(string word) => new(Encoding.UTF8.GetBytes(word));

    /// <summary>Gives the windows over some of the words, with nested groups, and saves after every item.</summary>
    public static string[] Slide(Range words, byte[]? resumeFrom, Action<byte[]> save) =>
    [
        .. Words[words].Rolling(20, 4).Checkpoint(resumeFrom, checkpoint => save(checkpoint.Bytes), every: 1)
            .Measure(w => w.PerKey(Memory, g => g.Count().Zip(g.EstimateDistinct(word => word), g.PerKey(Memory, same => same.Count()))))
            .Where(window => window.End % 4 == 0)
            .Select(window => $"{window.End}: " + string.Join(' ', window.Value
                .Select(g => $"{Encoding.UTF8.GetString(g.Key.Span)}={g.Value.Item1},{g.Value.Item2.Value},{g.Value.Item3.Values.First()}")
                .Order(StringComparer.Ordinal))),
    ];

    private sealed class SequenceConverter : JsonConverter<ReadOnlySequence<byte>>
    {
        public override ReadOnlySequence<byte> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(reader.GetBytesFromBase64());

        public override void Write(Utf8JsonWriter writer, ReadOnlySequence<byte> value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(value.ToArray());
    }
}
