using System.Diagnostics;

namespace Sketch.Linq.Keys;

/// <summary>
/// Converts the key types that fit in 64 bits, such as integers, floats, enums and times, to one word. For a value type the JIT reduces
/// each switch to a single arm. For a boxed key the switch is an ordinary type test.
/// </summary>
internal static class Words
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write<T>(T key, ref KeyWriter writer)
    {
        ulong word = Of(key);
        KeyForm form = key is double or float or Half ? KeyForm.Float
            : IsUnsigned(key) && (long)word < 0 ? KeyForm.LargeUnsigned
            : KeyForm.Integer;
        writer.WriteWord(form, word);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsUnsigned<T>(T key) =>
        key is ulong or nuint || (typeof(T).IsEnum && typeof(T).GetEnumUnderlyingType() == typeof(ulong));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of<T>(T key) => key switch
    {
        long value => (ulong)value,
        int value => (ulong)value,
        ulong value => value,
        _ => typeof(T).IsEnum ? OfEnum(key) : OfOther(key),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong OfOther<T>(T key) => key switch
    {
        uint value => value,
        short value => (ulong)value,
        ushort value => value,
        sbyte value => (ulong)value,
        byte value => value,
        nint value => (ulong)value,
        nuint value => value,
        char value => value,
        bool value => value ? 1UL : 0,
        double value => OfDouble(value),
        float value => OfDouble(value),
        Half value => OfDouble((double)value),
        DateTime value => (ulong)value.Ticks,
        DateTimeOffset value => (ulong)value.UtcTicks,
        TimeSpan value => (ulong)value.Ticks,
        DateOnly value => (ulong)value.DayNumber,
        TimeOnly value => (ulong)value.Ticks,
        _ => throw new UnreachableException(),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong OfEnum<T>(T key)
    {
        Type underlying = typeof(T).GetEnumUnderlyingType();
        return underlying == typeof(int) ? (ulong)Unsafe.As<T, int>(ref key)
            : underlying == typeof(short) ? (ulong)Unsafe.As<T, short>(ref key)
            : underlying == typeof(sbyte) ? (ulong)Unsafe.As<T, sbyte>(ref key)
            : Unsafe.SizeOf<T>() switch
            {
                1 => Unsafe.As<T, byte>(ref key),
                2 => Unsafe.As<T, ushort>(ref key),
                4 => Unsafe.As<T, uint>(ref key),
                _ => Unsafe.As<T, ulong>(ref key),
            };
    }

    // The NaN is the positive quiet one, which Java and Apache DataSketches also use.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong OfDouble(double value) =>
        double.IsNaN(value) ? 0x7FF8000000000000 : value == 0 ? 0 : BitConverter.DoubleToUInt64Bits(value);
}
