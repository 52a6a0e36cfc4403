namespace Sketch.Linq.Storage;

/// <summary>The stored forms of numbers.</summary>
internal static class NumberFormats
{
    private const int MaxScale = 28;

    public static KeyFormat? Of(Type type) =>
        type == typeof(long) ? Integer<long>("int64")
        : type == typeof(int) ? Integer<int>("int32")
        : type == typeof(short) ? Integer<short>("int16")
        : type == typeof(sbyte) ? Integer<sbyte>("int8")
        : type == typeof(nint) ? Integer<nint>("int64")
        : type == typeof(ulong) ? Integer<ulong>("uint64")
        : type == typeof(uint) ? Integer<uint>("uint32")
        : type == typeof(ushort) ? Integer<ushort>("uint16")
        : type == typeof(byte) ? Integer<byte>("uint8")
        : type == typeof(nuint) ? Integer<nuint>("uint64")
        : type == typeof(char) ? Integer<char>("char")
        : type == typeof(double) ? Float<double>("float64")
        : type == typeof(float) ? Float<float>("float32")
        : type == typeof(Half) ? Float<Half>("float16")
        : type == typeof(decimal) ? KeyFormat.Of("decimal", WriteDecimal, ReadDecimal)
        : type == typeof(Int128) ? Wide<Int128>("int128")
        : type == typeof(UInt128) ? Wide<UInt128>("uint128")
        : type == typeof(BigInteger) ? Wide<BigInteger>("big-integer")
        : null;

    private static KeyFormat Integer<T>(string name)
        where T : IBinaryInteger<T> => KeyFormat.Of(name, (writer, key) => writer.Signed(long.CreateTruncating(key)), (ref reader) =>
        {
            long number = reader.Signed();
            T key = T.CreateTruncating(number);
            reader.Require(long.CreateTruncating(key) == number, "a key is too large for its type");
            return key;
        });

    // Processors produce different bits for NaN, so every NaN is stored as double.NaN.
    private static KeyFormat Float<T>(string name)
        where T : IFloatingPointIeee754<T> => KeyFormat.Of(
            name, (writer, key) => writer.Double(T.IsNaN(key) ? double.NaN : double.CreateTruncating(key)), (ref reader) =>
            {
                double number = reader.Double();
                T key = T.CreateTruncating(number);
                reader.Require(number.Equals(double.CreateTruncating(key)), "a key is too precise for its type");
                return key;
            });

    private static KeyFormat Wide<T>(string name)
        where T : IBinaryInteger<T> => KeyFormat.Of(
            name, (writer, key) => writer.Sized(BigInteger.CreateChecked(key).ToByteArray()), (ref reader) =>
            {
                var number = new BigInteger(BufferFormats.ReadBytes(ref reader));
                T key = T.CreateSaturating(number);
                reader.Require(BigInteger.CreateChecked(key) == number, "a key is too large for its type");
                return key;
            });

    private static void WriteDecimal(ByteWriter writer, decimal key)
    {
        Span<int> bits = stackalloc int[4];
        _ = decimal.GetBits(key, bits);
        writer.Number((2 * key.Scale) + (decimal.IsNegative(key) ? 1 : 0));
        foreach (int digits in bits[..3])
        {
            writer.Number((uint)digits);
        }
    }

    private static decimal ReadDecimal(ref ByteReader reader)
    {
        long scaleAndSign = reader.Number("key's scale", 0, (2 * MaxScale) + 1);
        return new(Digits(ref reader), Digits(ref reader), Digits(ref reader), scaleAndSign % 2 == 1, (byte)(scaleAndSign / 2));

        static int Digits(ref ByteReader reader) => (int)reader.Number("key's digits", 0, uint.MaxValue);
    }
}
