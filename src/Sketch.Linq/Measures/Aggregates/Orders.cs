using System.Reflection;

namespace Sketch.Linq.Measures;

/// <summary>Finds tuple members that can't be compared. A tuple's own CompareTo throws only when the earlier members tie.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2026", Justification = TrimmingNote)]
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = TrimmingNote)]
internal static class Orders
{
    private const string TrimmingNote = "The trimmer keeps every class that is made, and the interfaces that Comparer<T> looks for.";

    /// <summary>Gives the first member whose type can't be compared, with a name such as Item2.Item1.</summary>
    /// <returns>Null if there is none, or the type is not a tuple.</returns>
    public static (string Name, Type Type)? FindUnordered(Type tuple, string prefix = "", int itemsBefore = 0)
    {
        Type[] members = KeyTypes.IsTuple(tuple) ? tuple.GenericTypeArguments : [];
        for (int at = 0; at < members.Length; at++)
        {
            Type member = Nullable.GetUnderlyingType(members[at]) ?? members[at];
            string name = $"{prefix}Item{itemsBefore + at + 1}";
            (string, Type)? found =
                at == KeyTypes.ItemsBeforeRest ? FindUnordered(member, prefix, itemsBefore + at)
                : CanHaveOrder(member, isBoxed: !tuple.IsValueType) ? FindUnordered(member, $"{name}.")
                : (name, member);
            if (found is not null)
            {
                return found;
            }
        }

        return null;
    }

    // System.Tuple compares its members as objects (isBoxed), so they need the non-generic IComparable.
    private static bool CanHaveOrder(Type type, bool isBoxed) =>
        type.IsAssignableTo(typeof(IComparable)) || type == typeof(object) || type.IsInterface
        || (!isBoxed && type.GetInterfaces().Any(face =>
            Definition(face) == typeof(IComparable<>) && type.IsAssignableTo(face.GenericTypeArguments[0])))
        || (!type.IsSealed && MayHaveOrderedSubclass(type));

    // Most records and classes are unsealed only by default, so what counts is whether the program has a comparable subclass.
    private static bool MayHaveOrderedSubclass(Type type)
    {
        string? home = type.Assembly.GetName().Name;
        Type[] subclasses =
        [
            .. AppDomain.CurrentDomain.GetAssemblies()
                .Where(assembly => assembly == type.Assembly || type.Assembly == typeof(object).Assembly
                    || !RuntimeFeature.IsDynamicCodeSupported || assembly.GetReferencedAssemblies().Any(name => name.Name == home))
                .SelectMany(TypesOf)
                .Where(Inherits),
        ];
        return subclasses.Length == 0 ? type.IsAbstract : subclasses.Any(subclass => subclass.IsAssignableTo(typeof(IComparable)));

        bool Inherits(Type other) => other.BaseType is Type parent && (Definition(parent) == Definition(type) || Inherits(parent));
    }

    private static Type Definition(Type type) => type.IsGenericType ? type.GetGenericTypeDefinition() : type;

    private static IEnumerable<Type> TypesOf(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException partly)
        {
            return partly.Types.OfType<Type>();
        }
    }
}
