using System.Text.Json;

namespace Sketch.Linq.Kept;

/// <summary>Writes one type of sketch as the Base64 of its stored bytes.</summary>
internal sealed class Base64Converter(Type sketchType, Func<byte[], IJsonSketch> load) : JsonConverter<IJsonSketch>
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert == sketchType;

    public override IJsonSketch Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.String || !reader.TryGetBytesFromBase64(out byte[]? bytes))
        {
            throw new JsonException("A sketch in JSON is a string that holds the Base64 of its stored bytes, and this value is not.");
        }

        try
        {
            return load(bytes);
        }
        catch (InvalidDataException error)
        {
            throw new JsonException(error.Message, error);
        }
    }

    public override void Write(Utf8JsonWriter writer, IJsonSketch value, JsonSerializerOptions options) =>
        writer.WriteBase64StringValue(value.ToBytes());
}
