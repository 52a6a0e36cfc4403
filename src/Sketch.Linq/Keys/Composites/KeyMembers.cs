using System.Reflection;

namespace Sketch.Linq.Keys;

/// <summary>Finds the types whose equality is that of their fields, and lists those fields.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = TrimmingNote)]
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = TrimmingNote)]
internal static class KeyMembers
{
    private const string TrimmingNote =
        "Not reached under Native AOT. The trimmer keeps every field that is written, and a record whose Equals it removed is refused.";

    private const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>The instance fields that equality compares, in the order of their declaration, base types first.</summary>
    public static IEnumerable<FieldInfo> Of(Type type) => All(type).Where(field => !FSharpTypes.IsTag(field));

    /// <summary>The fields that <see cref="Of"/> lists, and also the field in which an F# union keeps its case number.</summary>
    public static IEnumerable<FieldInfo> All(Type type) =>
        Lineage(type).Reverse().SelectMany(level => level.GetFields(Declared).OrderBy(field => field.MetadataToken))
            .Where(field => field.IsInitOnly || !IsVisualBasicAnonymous(type));

    /// <summary>The name of a field as it appears in source code. For a backing field, this is the name of its property.</summary>
    public static string NameOf(FieldInfo field) =>
        field.Name is ['<', .. string rest] ? rest.Split('>')[0] : field.Name.TrimStart('$').TrimEnd('@');

    /// <summary>Returns null if the type's equality is that of its fields. Otherwise it returns a reason, worded to follow "it".</summary>
    public static string? WhyNotMemberwise(Type type)
    {
        if (IsGenerated(type, "<>f__AnonymousType") || FSharpTypes.IsStructural(type))
        {
            return null;
        }

        if (IsVisualBasicAnonymous(type))
        {
            return Of(type).Any() ? null
                : "is an anonymous type without Key members, so each instance equals only itself. Mark them, as in New With {Key .Id = id}";
        }

        const string OwnEquality = "defines its own equality, which can't be read from its members";
        if (IsRecord(type))
        {
            return Lineage(type).All(HasGeneratedEquals) ? null : OwnEquality;
        }

        if (!type.IsValueType)
        {
            return FSharpTypes.IsRecordOrUnion(type)
                ? "is an F# type without structural equality"
                : "is not a built-in key type, a record, a tuple or an anonymous type";
        }

        if (type.IsDefined(typeof(InlineArrayAttribute)) || type.IsDefined(typeof(UnsafeValueTypeAttribute)))
        {
            return "is an inline buffer";
        }

        bool overridesEquals = type.GetMethod(nameof(Equals), Declared, [typeof(object)]) is not null;
        bool equatable = type.GetInterfaces().Any(
            face => face.IsGenericType && face.GetGenericTypeDefinition() == typeof(IEquatable<>) && face.GenericTypeArguments[0] == type);
        return overridesEquals || equatable ? OwnEquality : null;
    }

    /// <summary>Whether the type is a record that inherits from another record.</summary>
    public static bool IsDerivedRecord(Type type) => IsRecord(type) && Lineage(type).Count() > 1;

    public static bool IsRecord(Type type) =>
        type.GetMethod("op_Equality", BindingFlags.Static | BindingFlags.Public, [type, type])?.IsDefined(
            typeof(CompilerGeneratedAttribute)) == true;

    // A Visual Basic anonymous type compares only its Key members, and those are exactly its read-only fields.
    private static bool IsVisualBasicAnonymous(Type type) => IsGenerated(type, "VB$AnonymousType_");

    private static bool IsGenerated(Type type, string prefix) =>
        type.Name.StartsWith(prefix, StringComparison.Ordinal) && type.IsDefined(typeof(CompilerGeneratedAttribute));

    private static bool HasGeneratedEquals(Type type) =>
        type.GetMethod(nameof(Equals), Declared | BindingFlags.ExactBinding, [type])?.IsDefined(typeof(CompilerGeneratedAttribute)) == true;

    private static IEnumerable<Type> Lineage(Type type)
    {
        for (Type? level = type; level is not null && level != typeof(object) && level != typeof(ValueType); level = level.BaseType)
        {
            yield return level;
        }
    }
}
