namespace Sketch.Linq.Storage;

/// <summary>Reads one stored value, and advances the reader past it.</summary>
internal delegate T ReadValue<T>(ref ByteReader reader);

/// <summary>The stored form of one key type. Keys are boxed, so that Native AOT can compose formats without generating code.</summary>
internal abstract class KeyFormat(string name)
{
    public string Name { get; } = name;

    /// <returns>Null if the type has no built-in format.</returns>
    public static KeyFormat? Of(Type type)
    {
        Type plain = Nullable.GetUnderlyingType(type) ?? type;
        KeyFormat? format = plain.IsEnum ? EnumFormat(plain)
            : KeyTypes.IsTuple(plain) || KeyTypes.IsPair(plain) ? TupleFormat.Create(plain)
            : ScalarFormats.Of(plain);
        return type.IsValueType && type == plain ? format : format?.OrNull();
    }

    public static KeyFormat Of<T>(string name, Action<ByteWriter, T> write, ReadValue<T> read) => new Scalar<T>(name, write, read);

    public static bool ReadFlag(ref ByteReader reader) => reader.Number("key's flag", 0, 1) == 1;

    public abstract void Write(ByteWriter writer, object? key);

    public abstract object? Read(ref ByteReader reader);

    /// <summary>Wraps this format so that it writes a 0 for <paramref name="none"/>, and a 1 before any other key.</summary>
    public KeyFormat OrNull(object? none = null) => new Optional(this, none);

    private static KeyFormat? EnumFormat(Type type) => ScalarFormats.Of(type.GetEnumUnderlyingType()) is KeyFormat number
        ? Of(number.Name, number.Write, (ref ByteReader reader) => (object?)Enum.ToObject(type, number.Read(ref reader)!))
        : null;

    private sealed class Scalar<T>(string name, Action<ByteWriter, T> write, ReadValue<T> read) : KeyFormat(name)
    {
        public override void Write(ByteWriter writer, object? key) => write(writer, (T)key!);

        public override object? Read(ref ByteReader reader) => read(ref reader);
    }

    private sealed class Optional(KeyFormat inner, object? none) : KeyFormat($"{inner.Name}?")
    {
        public override void Write(ByteWriter writer, object? key)
        {
            bool present = !Equals(none, key);
            writer.Byte(present ? 1 : 0);
            if (present)
            {
                inner.Write(writer, key);
            }
        }

        public override object? Read(ref ByteReader reader) => ReadFlag(ref reader) ? inner.Read(ref reader) : none;
    }
}
