using System.Collections;
using System.Reflection;

namespace Sketch.Linq.Keys;

/// <summary>Recognizes F# records, unions and collections by the names of their types and attributes, without FSharp.Core.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2055", Justification = TrimmingNote)]
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = TrimmingNote)]
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = TrimmingNote)]
internal static class FSharpTypes
{
    private const string TrimmingNote =
        "Not reached under Native AOT. The trimmer keeps every case that is made, and a type whose Equals or Tag it removed is refused.";

    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    // These are the values of F#'s SourceConstructFlags.
    private const int Union = 1;
    private const int Record = 2;
    private const int Other = 3;
    private const int KindMask = 31;

    public static bool IsRecordOrUnion(Type type) => KindOf(RootOf(type)) is Record or Union;

    /// <summary>Whether the type is an F# record, union, union case or struct with compiler-generated equality.</summary>
    public static bool IsStructural(Type type) => KindOf(RootOf(type)) switch
    {
        Union => IsUnion(type),
        Record => HasGeneratedEquals(type),
        Other => type.IsValueType && HasGeneratedEquals(type),
        _ => false,
    };

    public static bool IsUnion(Type type) => TagOf(type) is not null;

    /// <summary>The method that returns the case number of a structural union. It is static if null represents one of the cases.</summary>
    public static MethodInfo? TagOf(Type type) => RootOf(type) is Type root && KindOf(root) == Union && HasGeneratedEquals(root)
        ? root.GetMethod("get_Tag", Declared, []) ?? root.GetMethod("GetTag", Declared, [root])
        : null;

    /// <summary>Whether the field holds a union's case number. Not every union has one, so keys use <see cref="TagOf"/> instead.</summary>
    public static bool IsTag(FieldInfo field) => field.Name == "_tag" && IsUnion(field.DeclaringType!);

    /// <summary>The classes of a union's cases, in the order of their declaration. Other types have none.</summary>
    [RequiresDynamicCode("Instantiates the cases of a generic union.")]
    public static IEnumerable<Type> CasesOf(Type type) => !IsUnion(type) ? [] :
        from nested in type.GetNestedTypes(Declared)
        where nested.BaseType?.HasSameMetadataDefinitionAs(type) == true
        orderby nested.MetadataToken
        select nested.IsGenericTypeDefinition ? nested.MakeGenericType(type.GenericTypeArguments) : nested;

    /// <summary>The item type of an F# list, set or map, or null for any other type. F# compares these by their items.</summary>
    [RequiresDynamicCode("Instantiates the pairs of a map.")]
    public static Type? ItemsOf(Type type) => type.Namespace != "Microsoft.FSharp.Collections" ? null : type.Name switch
    {
        "FSharpList`1" or "FSharpSet`1" => type.GenericTypeArguments[0],
        "FSharpMap`2" => typeof(KeyValuePair<,>).MakeGenericType(type.GenericTypeArguments),
        _ => null,
    };

    /// <summary>The item type of an array within a structural F# type, which compares arrays by content. Otherwise null.</summary>
    public static Type? ItemsOfArray(Type owner, Type member) =>
        member.IsSZArray && ScalarNames.Of(member) is null && IsStructural(owner) ? member.GetElementType() : null;

    private static Type RootOf(Type type) => type.BaseType is Type parent && KindOf(parent) == Union ? parent : type;

    private static int KindOf(Type type) => type.GetCustomAttributesData()
        .Where(attribute => attribute.AttributeType.FullName == "Microsoft.FSharp.Core.CompilationMappingAttribute")
        .Select(attribute => attribute.ConstructorArguments is [{ Value: int flags }, ..] ? flags & KindMask : 0)
        .FirstOrDefault();

    // A type with reference equality lacks this overload of Equals, and in a type with custom equality it is not compiler-generated.
    private static bool HasGeneratedEquals(Type type) =>
        type.GetMethod(nameof(Equals), Declared | BindingFlags.ExactBinding, [typeof(object), typeof(IEqualityComparer)])
            ?.IsDefined(typeof(CompilerGeneratedAttribute)) == true;
}
