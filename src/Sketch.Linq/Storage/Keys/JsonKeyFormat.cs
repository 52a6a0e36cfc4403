using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Sketch.Linq.Storage;

/// <summary>Stores keys of any type as JSON.</summary>
internal sealed class JsonKeyFormat<T>(JsonTypeInfo<T> json, IEqualityComparer<T>? keys) : KeyFormat("json")
{
    public override void Write(ByteWriter writer, object? key)
    {
        // A writer of our own ignores the options' indentation, whose line ends differ between machines.
        var buffer = new ArrayBufferWriter<byte>();
        using (var text = new Utf8JsonWriter(buffer))
        {
            JsonSerializer.Serialize(text, (T)key!, json);
        }

        if (keys is not null)
        {
            RequireRoundTrip(keys, (T)key!, buffer.WrittenSpan);
        }

        writer.Sized(buffer.WrittenSpan);
    }

    public override object? Read(ref ByteReader reader)
    {
        ReadOnlySpan<byte> text = BufferFormats.ReadBytes(ref reader);
        try
        {
            return JsonSerializer.Deserialize(text, json);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The key's constructor and converters may throw anything.
            throw new InvalidDataException(
                $"A stored key is not the JSON of a {KeyTypes.Display(typeof(T))}. " +
                "Load an intact copy, with the JsonTypeInfo that stored it.",
                error);
        }
    }

    // The serializer silently skips fields and private members, so different keys could be loaded as the same key.
    private void RequireRoundTrip(IEqualityComparer<T> comparer, T key, ReadOnlySpan<byte> text)
    {
        Exception? cause = null;
        try
        {
            T copy = JsonSerializer.Deserialize(text, json)!;
            if (key is null || copy is null ? key is null && copy is null : comparer.Equals(key, copy))
            {
                return;
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            cause = error;
        }

        throw new NotSupportedException(
            $"A key of the type {KeyTypes.Display(typeof(T))} can't be stored, as its JSON doesn't read back as the same key. Pass a " +
            "JsonTypeInfo that writes and reads every member that identifies it (fields need IncludeFields). A class " +
            "needs an equality of its own, and JSON can't hold text with a lone surrogate.",
            cause);
    }
}
