using System.Reflection;

namespace Sketch.Linq.Measures;

/// <summary>Lists the instance fields of a user's type, for code that looks inside a group, a state or a result.</summary>
internal static class Fields
{
    private static readonly ConcurrentDictionary<Type, FieldInfo[]> Known = new();

    /// <summary>Gives the fields. Under Native AOT, only tuples and pairs can be inspected, and other types give none.</summary>
    public static FieldInfo[] Of(Type type) => Known.GetOrAdd(type, static type =>
        KeyTypes.IsTuple(type) || KeyTypes.IsPair(type) ? TupleFormat.MembersOf(type).Fields
        : RuntimeFeature.IsDynamicCodeSupported ? [.. KeyMembers.All(type)]
        : []);
}
