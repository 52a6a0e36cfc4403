using System.Collections;

namespace Sketch.Linq.Keys;

/// <summary>Checks that a type and all its members can be keys, and names its encoding, such as <c>(integer,bytes)</c>.</summary>
internal static class KeyTypes
{
    public const int MaxDepth = 32;
    public const int ItemsBeforeRest = 7;

    /// <exception cref="NotSupportedException">The type or one of its members can't be a key.</exception>
    public static string NameOf(Type type) => NameOf(type, [], Display(type));

    public static bool IsPair(Type type) => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(KeyValuePair<,>);

    public static bool IsTuple(Type type) =>
        type.IsAssignableTo(typeof(ITuple)) && type.Assembly == typeof(ITuple).Assembly && !type.IsInterface;

    /// <summary>A type's name as it is written in C#, without assembly versions.</summary>
    public static string Display(Type type, bool qualified = false)
    {
        if (type.IsArray)
        {
            return $"{Display(type.GetElementType()!, qualified)}[]";
        }

        string name = qualified ? (type.IsGenericType ? type.GetGenericTypeDefinition() : type).FullName! : type.Name.Split('`')[0];
        return type.IsGenericType
            ? $"{name}<{string.Join(", ", type.GenericTypeArguments.Select(argument => Display(argument, qualified)))}>"
            : name;
    }

    private static string NameOf(Type type, List<Type> enclosing, string path)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (ScalarNames.Of(type) is string scalar)
        {
            return scalar;
        }

        if (RuntimeTypes.AreUsedFor(type))
        {
            return RuntimeTypes.Name;
        }

        if (enclosing.Contains(type))
        {
            return $"^{enclosing.IndexOf(type)}";
        }

        if (enclosing.Count == MaxDepth)
        {
            throw Refuse(type, enclosing, path, $"is nested more than {MaxDepth} types deep");
        }

        string kind = "";
        IEnumerable<(string Name, Type Type)> members;
        if (IsTuple(type) || IsPair(type))
        {
            members = type.GenericTypeArguments.Select((member, i) => (!IsPair(type) ? $"Item{i + 1}" : i == 0 ? "Key" : "Value", member));
        }
        else if (!RuntimeFeature.IsDynamicCodeSupported)
        {
            // PublishAot turns this off under the JIT too, so that a program doesn't work only until it is published.
            throw Refuse(
                type, enclosing, path,
                "is not built in, and Native AOT keeps too little of a type to read its members (PublishAot has this effect before " +
                "publishing too, and \"dotnet run app.cs\" sets it: add the line #:property PublishAot=false to turn it off)");
        }
        else if (FSharpTypes.ItemsOf(type) is Type item)
        {
            return $"[{NameOf(item, [.. enclosing, type], $"{path}[]")}]";
        }
        else if (KeyMembers.WhyNotMemberwise(type) is string reason)
        {
            throw Refuse(type, enclosing, path, reason);
        }
        else
        {
            kind = FSharpTypes.IsUnion(type) ? "union" : "";
            members = FSharpTypes.CasesOf(type).Prepend(type).SelectMany(KeyMembers.Of)
                .Select(field => (KeyMembers.NameOf(field), field.FieldType));
        }

        return $"{kind}({string.Join(',', members.Select(member => NameOfMember(member.Type, $"{path}.{member.Name}")))})";

        string NameOfMember(Type member, string at) => FSharpTypes.ItemsOfArray(type, member) is Type element
            ? $"[{NameOf(element, [.. enclosing, type], $"{at}[]")}]"
            : NameOf(member, [.. enclosing, type], at);
    }

    private static NotSupportedException Refuse(Type type, List<Type> enclosing, string path, string reason)
    {
        string subject = enclosing.Count == 0
            ? $"{path} can't be a key: it"
            : $"{Display(enclosing[0])} can't be a key: its member {path} has the type {Display(type)}, which";
        return new NotSupportedException(
            $"{subject} {reason}. Pass a key selector that picks an id or a tuple of the members that matter, or set " +
            "options.Keys to a KeyEncoder<T> of your own or to KeyEncoder.FromComparer(...) (32 bits, this process only)." +
            SequenceAdvice(type, isMember: enclosing.Count > 0));
    }

    private static string SequenceAdvice(Type type, bool isMember)
    {
        Type? item = type.IsSZArray ? type.GetElementType()
            : type.IsAssignableTo(typeof(IEnumerable)) && type.GenericTypeArguments is [Type only] ? only
            : null;
        return item is null ? ""
            : $" To compare its items in order, use KeyEncoder.Sequence<{Display(item)}>(){(isMember ? " in your encoder" : "")}.";
    }
}
