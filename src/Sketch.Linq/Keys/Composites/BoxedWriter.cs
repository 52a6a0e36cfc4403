using System.Globalization;

namespace Sketch.Linq.Keys;

/// <summary>Writes the same parts as <see cref="MemberWriter"/>, from boxed keys and with no generated code.</summary>
internal static class BoxedWriter
{
    public static WriteMembers<object?> For(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (KeyTypes.IsTuple(type) || KeyTypes.IsPair(type))
        {
            WriteMembers<object?>[] items = [.. ItemsOf(type).Select(For)];
            return (object? key, ref KeyWriter writer) => WriteTuple(key, items, ref writer);
        }

        return RuntimeTypes.AreUsedFor(type) ? WriteAny : type.IsEnum ? WriteEnum : Scalars.Write;
    }

    // ITuple flattens a long tuple, whose fields nest after every seventh item.
    private static Type[] ItemsOf(Type tuple) => tuple.GenericTypeArguments is { Length: > KeyTypes.ItemsBeforeRest } items
        ? [.. items[..KeyTypes.ItemsBeforeRest], .. ItemsOf(items[KeyTypes.ItemsBeforeRest])]
        : tuple.GenericTypeArguments;

    private static void WriteTuple(object? key, WriteMembers<object?>[] items, ref KeyWriter writer)
    {
        if (key is null)
        {
            writer.WriteTag(KeyForm.Null);
            return;
        }

        ITuple tuple = key as ITuple ?? Pairs.AsTuple(key);
        writer.WriteTag(KeyForm.Members);
        for (int i = 0; i < items.Length; i++)
        {
            if (i > 0 && i % KeyTypes.ItemsBeforeRest == 0)
            {
                // A long tuple nests its remaining items in another tuple, and that tuple has an opening tag too.
                writer.WriteTag(KeyForm.Members);
            }

            items[i](tuple[i], ref writer);
        }
    }

    private static void WriteAny(object? key, ref KeyWriter writer) => writer.Write(key);

    private static void WriteEnum(object? key, ref KeyWriter writer) =>
        Scalars.Write(key is Enum value ? Convert.ChangeType(value, value.GetTypeCode(), CultureInfo.InvariantCulture) : null, ref writer);
}
