using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Sketch.Linq.Tests.Live;

/// <summary>Adds up the objects that one object keeps alive. The heap's size would also count the tests that run beside this one.</summary>
internal static class HeldBytes
{
    private static readonly ConcurrentDictionary<Type, int> Sizes = new();

    public static long Of(object root) => Of(root, new(ReferenceEqualityComparer.Instance));

    private static long Of(object? root, HashSet<object> seen) => root switch
    {
        null or string or Delegate or TimeProvider or Instrument or Type => 0,
        _ when root.GetType().IsPrimitive || !seen.Add(root) => 0,
        Array array => 24 + (array.Length * SizeOf(array.GetType().GetElementType()!))
            + (array.GetType().GetElementType()!.IsPrimitive ? 0 : array.Cast<object?>().Sum(item => Of(item, seen))),
        ValueType => FieldsOf(root.GetType()).Sum(field => Of(field.GetValue(root), seen)),
        _ => ((16 + 7 + FieldsOf(root.GetType()).Sum(field => SizeOf(field.FieldType))) & ~7)
            + FieldsOf(root.GetType()).Sum(field => Of(field.GetValue(root), seen)),
    };

    // RuntimeHelpers.SizeOf would do, but .NET 8 lacks it.
    private static long SizeOf(Type type) => Sizes.GetOrAdd(
        type, _ => (int)typeof(Unsafe).GetMethod(nameof(Unsafe.SizeOf))!.MakeGenericMethod(type).Invoke(null, null)!);

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) => type is null ? [] : FieldsOf(type.BaseType).Concat(
        type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly));
}
