using System.Collections;
using System.Reflection;

namespace Sketch.Linq.Keys;

/// <summary>Recognizes what the F# compiler makes, by names alone, so that the library needs no FSharp.Core.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2055", Justification = TrimmingNote)]
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = TrimmingNote)]
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = TrimmingNote)]
internal static class FSharpTypes
{
    private const string TrimmingNote =
        "Not reached under Native AOT. The trimmer keeps every case that is made, and a type whose Equals or Tag it removed is refused.";

    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    // The values of SourceConstructFlags.
    private const int Union = 1;
    private const int Record = 2;
    private const int Other = 3;
    private const int KindMask = 31;

    public static bool IsRecordOrUnion(Type type) => KindOf(RootOf(type)) is Record or Union;

    /// <summary>Whether it is a record, a union, a union's case or a struct, with the equality that the compiler wrote.</summary>
    public static bool IsStructural(Type type) => KindOf(RootOf(type)) switch
    {
        Union => IsUnion(type),
        Record => HasGeneratedEquals(type),
        Other => type.IsValueType && HasGeneratedEquals(type),
        _ => false,
    };

    public static bool IsUnion(Type type) => TagOf(type) is not null;

    /// <summary>The method that numbers a structural union's cases. It is static where null stands for a case.</summary>
    public static MethodInfo? TagOf(Type type) => RootOf(type) is Type root && KindOf(root) == Union && HasGeneratedEquals(root)
        ? root.GetMethod("get_Tag", Declared, []) ?? root.GetMethod("GetTag", Declared, [root])
        : null;

    /// <summary>Whether it holds a union's case number. Only some unions have such a field, so <see cref="TagOf"/> stands in.</summary>
    public static bool IsTag(FieldInfo field) => field.Name == "_tag" && IsUnion(field.DeclaringType!);

    /// <summary>The classes of a union's cases, in the order of their declaration. Other types have none.</summary>
    [RequiresDynamicCode("Instantiates the cases of a generic union.")]
    public static IEnumerable<Type> CasesOf(Type type) => !IsUnion(type) ? [] :
        from nested in type.GetNestedTypes(Declared)
        where nested.BaseType?.HasSameMetadataDefinitionAs(type) == true
        orderby nested.MetadataToken
        select nested.IsGenericTypeDefinition ? nested.MakeGenericType(type.GenericTypeArguments) : nested;

    /// <summary>The item type of an F# list, set or map, which are equal when they list the same items. Else null.</summary>
    [RequiresDynamicCode("Instantiates the pairs of a map.")]
    public static Type? ItemsOf(Type type) => type.Namespace != "Microsoft.FSharp.Collections" ? null : type.Name switch
    {
        "FSharpList`1" or "FSharpSet`1" => type.GenericTypeArguments[0],
        "FSharpMap`2" => typeof(KeyValuePair<,>).MakeGenericType(type.GenericTypeArguments),
        _ => null,
    };

    /// <summary>The item type of a member that is an array, which F# compares by content. Else null.</summary>
    public static Type? ItemsOfArray(Type owner, Type member) =>
        member.IsSZArray && ScalarNames.Of(member) is null && IsStructural(owner) ? member.GetElementType() : null;

    private static Type RootOf(Type type) => type.BaseType is Type parent && KindOf(parent) == Union ? parent : type;

    private static int KindOf(Type type) => type.GetCustomAttributesData()
        .Where(attribute => attribute.AttributeType.FullName == "Microsoft.FSharp.Core.CompilationMappingAttribute")
        .Select(attribute => attribute.ConstructorArguments is [{ Value: int flags }, ..] ? flags & KindMask : 0)
        .FirstOrDefault();

    // Reference equality and custom equality have no such method, or one that the user wrote.
    private static bool HasGeneratedEquals(Type type) =>
        type.GetMethod(nameof(Equals), Declared | BindingFlags.ExactBinding, [typeof(object), typeof(IEqualityComparer)])
            ?.IsDefined(typeof(CompilerGeneratedAttribute)) == true;
}
