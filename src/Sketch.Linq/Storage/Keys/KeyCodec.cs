using System.Text.Json.Serialization.Metadata;

namespace Sketch.Linq.Storage;

/// <summary>Stores keys themselves, where their hashes are not enough. The format is in docs/reference/keys.md.</summary>
internal sealed class KeyCodec<T>(KeyFormat format)
{
    /// <summary>The codec of a built-in scalar or a tuple of them, or null for any other type.</summary>
    public static KeyCodec<T>? BuiltIn { get; } = KeyFormat.Of(typeof(T)) is KeyFormat builtIn ? new(builtIn) : null;

    /// <summary>The error message for a caller to throw when <see cref="For"/> returns null.</summary>
    public static string Refusal =>
        $"Keys of the type {KeyTypes.Display(typeof(T))} can't be stored as they are: pass a " +
        $"JsonTypeInfo<{KeyTypes.Display(typeof(T))}> as JsonTypeInfo in the options, or select a built-in scalar or a tuple as the key.";

    /// <summary>The name of the format. It is stored, so it is the same in every process and release.</summary>
    public string Name => format.Name;

    /// <param name="json">How to store keys as JSON. If it is given, it is used even for a built-in type.</param>
    /// <param name="keys">If this comparer is given, <see cref="Write"/> refuses a key that doesn't equal its copy from JSON.</param>
    /// <returns>Null if <typeparamref name="T"/> needs <paramref name="json"/>.</returns>
    public static KeyCodec<T>? For(JsonTypeInfo<T>? json, IEqualityComparer<T>? keys = null) =>
        json is null ? BuiltIn : new(new JsonKeyFormat<T>(json, keys));

    /// <summary>Writes one byte or more. Keys that are equal but can be told apart, as 1.0m and 1.00m can, differ in their bytes.</summary>
    /// <exception cref="NotSupportedException">The key's JSON doesn't read back as the same key.</exception>
    public void Write(ByteWriter writer, T key) => format.Write(writer, key);

    /// <exception cref="InvalidDataException">The bytes are damaged.</exception>
    public T Read(ref ByteReader reader) => (T)format.Read(ref reader)!;
}
