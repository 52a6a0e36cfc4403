using System.Collections.Concurrent;
using System.Net;

namespace Sketch.Linq.Keys;

/// <summary>Keys whose type is known only when they are met. Values of two types are never equal, so the type's name comes first.</summary>
internal static class RuntimeTypes
{
    public const string Name = "object";

    private static readonly ConcurrentDictionary<Type, (byte[] Name, WriteMembers<object> Write)> Known = new();

    /// <summary>Whether keys declared as <paramref name="type"/> go by their runtime types. A socket declares an EndPoint.</summary>
    public static bool Decide(Type type) => type == typeof(object) || type == typeof(EndPoint);

    /// <exception cref="NotSupportedException">The key's type has no encoding.</exception>
    public static void Write(object? key, ref KeyWriter writer)
    {
        if (key is null)
        {
            writer.WriteTag(KeyForm.Null);
            return;
        }

        (byte[] name, WriteMembers<object> write) = Known.GetOrAdd(key.GetType(), Describe);
        writer.Write(new ReadOnlySpan<byte>(name));
        write(key, ref writer);
    }

    private static (byte[] Name, WriteMembers<object> Write) Describe(Type type)
    {
        // A subclass, such as that of IPAddress.Loopback, equals its base.
        type = Array.Find([typeof(IPAddress), typeof(IPEndPoint), typeof(Uri)], type.IsAssignableTo) ?? type;
        if (Decide(type))
        {
            throw new NotSupportedException(
                $"A plain {type.Name} can't be a key: it has no value to compare. Pass a key selector that picks an id.");
        }

        _ = KeyTypes.NameOf(type);
        return (
            Encoding.UTF8.GetBytes(KeyTypes.Display(type, qualified: true)),
            RuntimeFeature.IsDynamicCodeSupported ? CompositeEncoder.Unboxing(type) : BoxedWriter.For(type));
    }
}
