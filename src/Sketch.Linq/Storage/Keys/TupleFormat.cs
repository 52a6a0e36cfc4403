using System.Reflection;

namespace Sketch.Linq.Storage;

/// <summary>Stores a tuple or a key-value pair as its items, one after another.</summary>
internal sealed class TupleFormat(KeyFormat[] items, ConstructorInvoker constructor)
    : KeyFormat($"({string.Join(',', items.Select(item => item.Name))})")
{
    private const DynamicallyAccessedMemberTypes Members = DynamicallyAccessedMemberTypes.PublicConstructors
        | DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.NonPublicFields;

    /// <summary>Gives the constructor and the fields of a tuple or a pair, under Native AOT too.</summary>
    [DynamicDependency(Members, typeof(KeyValuePair<,>))]
    [DynamicDependency(Members, typeof(ValueTuple<>))]
    [DynamicDependency(Members, typeof(ValueTuple<,>))]
    [DynamicDependency(Members, typeof(ValueTuple<,,>))]
    [DynamicDependency(Members, typeof(ValueTuple<,,,>))]
    [DynamicDependency(Members, typeof(ValueTuple<,,,,>))]
    [DynamicDependency(Members, typeof(ValueTuple<,,,,,>))]
    [DynamicDependency(Members, typeof(ValueTuple<,,,,,,>))]
    [DynamicDependency(Members, typeof(ValueTuple<,,,,,,,>))]
    [DynamicDependency(Members, typeof(Tuple<>))]
    [DynamicDependency(Members, typeof(Tuple<,>))]
    [DynamicDependency(Members, typeof(Tuple<,,>))]
    [DynamicDependency(Members, typeof(Tuple<,,,>))]
    [DynamicDependency(Members, typeof(Tuple<,,,,>))]
    [DynamicDependency(Members, typeof(Tuple<,,,,,>))]
    [DynamicDependency(Members, typeof(Tuple<,,,,,,>))]
    [DynamicDependency(Members, typeof(Tuple<,,,,,,,>))]
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "The dependencies above keep these members.")]
    public static (ConstructorInfo? Constructor, FieldInfo[] Fields) MembersOf(Type type) => (
        type.GetConstructor(type.GenericTypeArguments),
        type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic));

    /// <returns>Null if an item has no built-in format.</returns>
    public static TupleFormat? Create(Type type)
    {
        Type[] types = type.GenericTypeArguments;

        // The eighth type argument of a long tuple holds the remaining items. It is a tuple that is never null, so it needs no flag.
        KeyFormat[] items =
        [
            .. types.Select((item, i) => i < KeyTypes.ItemsBeforeRest ? Of(item) : KeyTypes.IsTuple(item) ? Create(item) : null)
                .OfType<KeyFormat>(),
        ];
        return items.Length > 0 && items.Length == types.Length && MembersOf(type).Constructor is ConstructorInfo constructor
            ? new(items, ConstructorInvoker.Create(constructor))
            : null;
    }

    public override void Write(ByteWriter writer, object? key) => Write(writer, key as ITuple ?? Pairs.AsTuple(key!), 0);

    public override object? Read(ref ByteReader reader)
    {
        object?[] values = new object?[items.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = items[i].Read(ref reader);
        }

        return constructor.Invoke(values.AsSpan());
    }

    private void Write(ByteWriter writer, ITuple tuple, int start)
    {
        for (int i = 0; i < items.Length; i++)
        {
            // ITuple flattens a long tuple, whose type nests after every seventh item.
            if (i == KeyTypes.ItemsBeforeRest)
            {
                ((TupleFormat)items[i]).Write(writer, tuple, start + i);
            }
            else
            {
                items[i].Write(writer, tuple[start + i]);
            }
        }
    }
}
