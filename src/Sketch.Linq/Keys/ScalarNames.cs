using System.Collections.Immutable;
using System.Net;

namespace Sketch.Linq.Keys;

/// <summary>The encoding name of each built-in scalar type. Types that share a name, such as int and long, hash values alike.</summary>
internal static class ScalarNames
{
    public const string Integer = "integer";
    public const string Float = "float";
    public const string Bytes = "bytes";

    /// <summary>
    /// The name of a ReadOnlySequence of bytes or chars, which hashes as <see cref="Bytes"/> does. Release 1.2 named it after its
    /// fields, and stored sketches and states open only under the name that they were written with.
    /// </summary>
    public const string Segments = "(object,object,integer,integer)";

    /// <summary>The encoding name, or null if <paramref name="type"/> is not a built-in scalar.</summary>
    public static string? Of(Type type) => OfWord(type) ?? OfOther(type);

    /// <summary>Whether keys of the type hash as their bytes, or as the UTF-8 of their text.</summary>
    public static bool IsBytes(Type type) => Of(type) is Bytes or Segments;

    /// <summary>The encoding name, or null if <paramref name="type"/> is not among the types of <see cref="Words"/>.</summary>
    public static string? OfWord(Type type) =>
        type == typeof(bool) ? "boolean"
        : type == typeof(char) ? "char"
        : type == typeof(double) || type == typeof(float) || type == typeof(Half) ? Float
        : type.IsPrimitive || type.IsEnum ? Integer
        : type == typeof(DateTime) ? "datetime"
        : type == typeof(DateTimeOffset) ? "instant"
        : type == typeof(TimeSpan) ? "duration"
        : type == typeof(DateOnly) ? "date"
        : type == typeof(TimeOnly) ? "time"
        : null;

    private static string? OfOther(Type type) =>
        type == typeof(string) ? Bytes
        : type == typeof(Guid) ? "guid"
        : type == typeof(decimal) ? "decimal"
        : OfRare(type);

    // This is a separate method so that using a common key type doesn't load the assemblies of these types.
    private static string? OfRare(Type type) =>
        IsBuffer<byte>(type) || IsBuffer<char>(type) ? Bytes
        : type == typeof(ReadOnlySequence<byte>) || type == typeof(ReadOnlySequence<char>) ? Segments
        : type == typeof(Int128) || type == typeof(UInt128) || type == typeof(BigInteger) ? Integer
        : type == typeof(IPAddress) ? "ip-address"
        : type == typeof(Uri) ? "uri"
        : type == typeof(IPEndPoint) ? "ip-endpoint"
        : type == typeof(Version) ? "version"
        : type == typeof(DBNull) ? "dbnull"
        : null;

    private static bool IsBuffer<T>(Type type) =>
        type == typeof(T[]) || type == typeof(ReadOnlyMemory<T>) || type == typeof(Memory<T>)
        || type == typeof(ArraySegment<T>) || type == typeof(ImmutableArray<T>);
}
