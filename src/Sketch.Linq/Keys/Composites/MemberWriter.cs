using System.Reflection;
using System.Reflection.Emit;

namespace Sketch.Linq.Keys;

/// <summary>Writes the parts of a key, as <see cref="KeyEncoder{T}.Encode"/> does.</summary>
internal delegate void WriteMembers<in T>(T key, ref KeyWriter writer);

/// <summary>Generates the method that writes a type's fields in order, with no boxing and no reflection per key.</summary>
[RequiresDynamicCode("Emits a method.")]
internal static class MemberWriter
{
    private const BindingFlags Helpers = BindingFlags.Static | BindingFlags.NonPublic;

    public static WriteMembers<T> Compile<T>()
    {
        // The delegate is bound to its first argument, the type name that derived records write. Bound delegates are also faster to call.
        var method = new DynamicMethod(
            $"Write{typeof(T).Name}", null, [typeof(string), typeof(T), typeof(KeyWriter).MakeByRefType()], typeof(MemberWriter),
            skipVisibility: true);
        ILGenerator il = method.GetILGenerator();
        bool derived = KeyMembers.IsDerivedRecord(typeof(T));

        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldarg_2);
        il.Emit(OpCodes.Call, typeof(MemberWriter).GetMethod(derived ? nameof(OpenDerived) : nameof(Open), Helpers)!);
        OpCode loadKey = typeof(T).IsValueType ? OpCodes.Ldarga_S : OpCodes.Ldarg_S;
        if (FSharpTypes.TagOf(typeof(T)) is MethodInfo tag)
        {
            il.Emit(tag.IsStatic ? OpCodes.Ldarg_S : loadKey, (byte)1);
            il.Emit(OpCodes.Call, tag);
            il.Emit(OpCodes.Ldarg_2);
            il.Emit(OpCodes.Call, WriterOf(typeof(int)));
        }

        foreach (FieldInfo field in KeyMembers.Of(typeof(T)))
        {
            il.Emit(loadKey, (byte)1);
            il.Emit(OpCodes.Ldfld, field);
            il.Emit(OpCodes.Ldarg_2);
            il.Emit(OpCodes.Call, WriterOf(field.FieldType, FSharpTypes.ItemsOfArray(typeof(T), field.FieldType)));
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<WriteMembers<T>>(KeyTypes.Display(typeof(T), qualified: true));
    }

    [UnconditionalSuppressMessage("Trimming", "IL2060", Justification = "The type parameters have no constraints or annotations.")]
    private static MethodInfo WriterOf(Type type, Type? items = null) =>
        items is not null ? typeof(Sequences).GetMethod(nameof(Sequences.Write))!.MakeGenericMethod(items)
        : type == typeof(string) ? typeof(StringEncoder).GetMethod(nameof(StringEncoder.Write))!
        : ScalarNames.OfWord(type) is not null ? typeof(Words).GetMethod(nameof(Words.Write))!.MakeGenericMethod(type)
        : typeof(MemberWriter).GetMethod(nameof(WriteNested), Helpers)!.MakeGenericMethod(type);

    private static void Open(string _, ref KeyWriter writer) => writer.WriteTag(KeyForm.Members);

    // Records of two derived types are never equal, whatever their members, so the type's name comes first.
    private static void OpenDerived(string typeName, ref KeyWriter writer)
    {
        writer.Write(typeName.AsSpan());
        writer.WriteTag(KeyForm.Members);
    }

    private static void WriteNested<TMember>(TMember member, ref KeyWriter writer) => writer.Write(member);
}
