using System.IO.Hashing;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Tests.Storage;

/// <summary>Bytes with a valid checksum, which reach the checks behind it.</summary>
internal static class Forged
{
    public static byte[] Sealed(ReadOnlySpan<byte> content) => [.. content, .. Crc32.Hash(content)];

    public static byte[] Sketch(SketchKind kind, Action<ByteWriter> body, double epsilon = 0.5, byte version = 1)
    {
        var writer = new ByteWriter();
        writer.Bytes([.. "SKL"u8, version, (byte)kind]);
        writer.Double(epsilon);
        writer.Double(0.01);
        writer.UInt64(0);
        body(writer);
        return Sealed(writer.Written);
    }

    /// <summary>A sketch whose body is some varints, and then some 64-bit words.</summary>
    public static byte[] Sketch(SketchKind kind, long[] numbers, params ulong[] words) => Sketch(kind, writer =>
    {
        Array.ForEach(numbers, writer.Number);
        Array.ForEach(words, writer.UInt64);
    });

    /// <summary>Checks that a parser refuses, for the right cause, and without a large allocation.</summary>
    public static void ShouldRefuse(Action parse, string cause)
    {
        parse.Should().Throw<InvalidDataException>().WithMessage($"*{cause}*");
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Throws<InvalidDataException>(parse);
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(100_000);
    }
}
