using System.Runtime.Intrinsics.X86;

namespace Sketch.Linq.Vectors;

/// <summary>Hints that memory will be read soon. A hint never faults, so an address that is stale or out of range is harmless.</summary>
internal static unsafe class Prefetch
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Ahead<T>(ref T position, int bytes)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((byte*)Unsafe.AsPointer(ref position) + bytes);
        }
    }

    /// <summary>Prefetches the first 64 bytes of an object, which may span two cache lines. The object may be null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Object(object? target)
    {
        if (Sse.IsSupported)
        {
            byte* address = (byte*)Unsafe.As<object?, nuint>(ref target);
            Sse.Prefetch0(address);
            Sse.Prefetch0(address + 63);
        }
    }
}
