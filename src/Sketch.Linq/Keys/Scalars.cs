using System.Collections.Immutable;
using System.Net;
using System.Net.Sockets;

namespace Sketch.Linq.Keys;

/// <summary>Writes the built-in scalar key types, such as text, Guid and decimal, so that equal values give equal bytes.</summary>
internal static class Scalars
{
    public static void Write<T>(T key, ref KeyWriter writer)
    {
        switch (key)
        {
            case null: writer.WriteTag(KeyForm.Null); break;
            case string text: writer.Write(text.AsSpan()); break;
            case Guid guid: WriteGuid(guid, ref writer); break;
            case decimal number: WriteDecimal(number, ref writer); break;
            case Int128 number: WriteWide(number, ref writer); break;
            case UInt128 number: WriteWide(number, ref writer); break;
            case BigInteger number: WriteWide(number, ref writer); break;
            case IPAddress address: WriteAddress(address, ref writer); break;
            case Uri uri: WriteUri(uri, ref writer); break;
            case IPEndPoint endPoint: WriteEndPoint(endPoint, ref writer); break;
            case Version version: WriteVersion(version, ref writer); break;
            case DBNull: writer.WriteTag(KeyForm.Members); break;
            case byte[] bytes: writer.Write(new ReadOnlySpan<byte>(bytes)); break;
            case ReadOnlyMemory<byte> bytes: writer.Write(bytes.Span); break;
            case Memory<byte> bytes: writer.Write((ReadOnlySpan<byte>)bytes.Span); break;
            case ArraySegment<byte> bytes: writer.Write((ReadOnlySpan<byte>)bytes); break;
            case ImmutableArray<byte> bytes: writer.Write(bytes.AsSpan()); break;
            case char[] chars: writer.Write(new ReadOnlySpan<char>(chars)); break;
            case ReadOnlyMemory<char> chars: writer.Write(chars.Span); break;
            case Memory<char> chars: writer.Write((ReadOnlySpan<char>)chars.Span); break;
            case ArraySegment<char> chars: writer.Write((ReadOnlySpan<char>)chars); break;
            case ImmutableArray<char> chars: writer.Write(chars.AsSpan()); break;
            case ReadOnlySequence<byte> bytes: writer.Write(Joined(bytes)); break;
            case ReadOnlySequence<char> chars: writer.Write(Joined(chars)); break;
            default: Words.Write(key, ref writer); break;
        }
    }

    /// <summary>Gives a sequence in one piece, so that a surrogate pair is whole even if two segments share it.</summary>
    public static ReadOnlySpan<T> Joined<T>(ReadOnlySequence<T> sequence) =>
        sequence.IsSingleSegment ? sequence.FirstSpan : sequence.ToArray();

    private static void WriteGuid(Guid guid, ref KeyWriter writer)
    {
        Span<byte> bytes = stackalloc byte[16];
        _ = guid.TryWriteBytes(bytes);
        writer.Write((ReadOnlySpan<byte>)bytes);
    }

    // Writes the 96-bit digits, the scale and the sign. Trailing zeros are removed first, because 1.0m equals 1.00m.
    private static void WriteDecimal(decimal number, ref KeyWriter writer)
    {
        Span<int> bits = stackalloc int[4];
        _ = decimal.GetBits(number, bits);
        var digits = new UInt128((uint)bits[2], ((ulong)(uint)bits[1] << 32) | (uint)bits[0]);
        byte scale = number.Scale;
        for (; scale > 0 && digits % 10 == 0; scale--)
        {
            digits /= 10;
        }

        Span<byte> bytes = stackalloc byte[16];
        BinaryPrimitives.WriteUInt128LittleEndian(bytes, digits);
        bytes[12] = scale;
        bytes[13] = number < 0 ? (byte)1 : (byte)0;
        writer.Write((ReadOnlySpan<byte>)bytes[..14]);
    }

    // A value that fits in 64 bits is written like a long or ulong. Any other is written as its shortest little-endian two's complement.
    private static void WriteWide<TNumber>(TNumber number, ref KeyWriter writer)
        where TNumber : IBinaryInteger<TNumber>
    {
        bool negative = TNumber.IsNegative(number);
        if (negative ? number >= TNumber.CreateSaturating(long.MinValue) : number <= TNumber.CreateSaturating(ulong.MaxValue))
        {
            ulong word = ulong.CreateTruncating(number);
            writer.WriteWord(negative || (long)word >= 0 ? KeyForm.Integer : KeyForm.LargeUnsigned, word);
            return;
        }

        int length = number.GetByteCount() + 1;
        Span<byte> bytes = length <= StackBuffer.Length ? stackalloc byte[length] : new byte[length];
        byte sign = negative ? byte.MaxValue : byte.MinValue;
        bytes[number.WriteLittleEndian(bytes)..].Fill(sign);
        while (bytes[length - 1] == sign && (sbyte)bytes[length - 2] < 0 == negative)
        {
            length--;
        }

        writer.Write((ReadOnlySpan<byte>)bytes[..length]);
    }

    private static void WriteAddress(IPAddress address, ref KeyWriter writer)
    {
        Span<byte> bytes = stackalloc byte[20];
        _ = address.TryWriteBytes(bytes, out int length);
        if (address.AddressFamily == AddressFamily.InterNetworkV6 && address.ScopeId != 0)
        {
            BinaryPrimitives.WriteUInt32LittleEndian(bytes[length..], (uint)address.ScopeId);
            length += sizeof(uint);
        }

        writer.Write((ReadOnlySpan<byte>)bytes[..length]);
    }

    private static void WriteEndPoint(IPEndPoint endPoint, ref KeyWriter writer)
    {
        writer.WriteTag(KeyForm.Members);
        WriteAddress(endPoint.Address, ref writer);
        Words.Write(endPoint.Port, ref writer);
    }

    private static void WriteVersion(Version version, ref KeyWriter writer)
    {
        writer.WriteTag(KeyForm.Members);
        Words.Write(version.Major, ref writer);
        Words.Write(version.Minor, ref writer);
        Words.Write(version.Build, ref writer);
        Words.Write(version.Revision, ref writer);
    }

    // Uri.Equals ignores the fragment, the user (except in mail addresses), and the case of Windows paths.
    private static void WriteUri(Uri uri, ref KeyWriter writer)
    {
        if (!uri.IsAbsoluteUri)
        {
            writer.WriteTag(KeyForm.Members);
            writer.Write(uri.OriginalString.AsSpan());
            return;
        }

        UriComponents parts = UriComponents.HttpRequestUrl | (uri.Scheme == Uri.UriSchemeMailto ? UriComponents.UserInfo : 0);
        string text = uri.GetComponents(parts, UriFormat.SafeUnescaped);
        bool windowsPath = uri.IsUnc || (uri.IsFile && uri.AbsolutePath is [not '/', ':', ..]);
        writer.Write((windowsPath ? text.ToUpperInvariant() : text).AsSpan());
    }
}
