using System.Net;

namespace Sketch.Linq.Keys;

/// <summary>
/// Encodes keys that are declared as <see cref="object"/> or <see cref="EndPoint"/> by their runtime types. Values of different types are
/// never equal, so the type's name is written before the value.
/// </summary>
internal static class RuntimeTypes
{
    public const string Name = "object";

    private static readonly ConcurrentDictionary<Type, (byte[] Name, WriteMembers<object> Write)> Known = new();

    /// <summary>Whether keys declared as this type are encoded by their runtime types. Sockets give addresses as an EndPoint.</summary>
    public static bool AreUsedFor(Type type) => type == typeof(object) || type == typeof(EndPoint);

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
        // An instance of a subclass, such as IPAddress.Loopback, equals an instance of the base class, so both use the base's name.
        type = Array.Find([typeof(IPAddress), typeof(IPEndPoint), typeof(Uri)], type.IsAssignableTo) ?? type;
        if (AreUsedFor(type))
        {
            throw new NotSupportedException(
                $"A plain {type.Name} can't be a key: it has no value to compare. Pass a key selector that picks an id.");
        }

        // This call throws if the type can't be a key.
        _ = KeyTypes.NameOf(type);
        return (
            Encoding.UTF8.GetBytes(KeyTypes.Display(type, qualified: true)),
            RuntimeFeature.IsDynamicCodeSupported ? CompositeEncoder.Unboxing(type) : BoxedWriter.For(type));
    }
}
