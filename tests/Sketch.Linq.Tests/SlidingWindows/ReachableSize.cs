using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Sketch.Linq.Tests.SlidingWindows;

/// <summary>Adds up the objects that a root refers to. Unlike the size of the heap, that doesn't depend on what other tests do.</summary>
internal static class ReachableSize
{
    private const int ObjectHeader = 16;
    private const int ArrayHeader = 24;
    private const BindingFlags OwnFields = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, Layout> Layouts = new();

    /// <param name="root">Where to start.</param>
    /// <param name="beside">What this object refers to is not counted.</param>
    public static long Of(object root, object beside)
    {
        HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
        _ = Walk(beside, seen);
        return Walk(root, seen);
    }

    private static long Walk(object root, HashSet<object> seen)
    {
        long bytes = 0;
        for (Stack<object> waiting = new([root]); waiting.TryPop(out object? next);)
        {
            if (next is MemberInfo || !seen.Add(next))
            {
                continue;
            }

            if (next is not Array array)
            {
                bytes += ObjectHeader + Padded(LayoutOf(next.GetType()).Bytes + (next is string text ? 2L * text.Length : 0));
                Follow(next, waiting);
                continue;
            }

            Type element = array.GetType().GetElementType()!;
            bytes += ArrayHeader + Padded(array.LongLength * InlineBytes(element));
            foreach (object? value in HasReferences(element) ? array : Array.Empty<object>())
            {
                Take(value, element, waiting);
            }
        }

        return bytes;
    }

    private static void Follow(object owner, Stack<object> waiting)
    {
        foreach (FieldInfo field in LayoutOf(owner.GetType()).WithReferences)
        {
            Take(field.GetValue(owner), field.FieldType, waiting);
        }
    }

    // A struct was counted with its owner, so only its references are of interest.
    private static void Take(object? value, Type declared, Stack<object> waiting)
    {
        if (value is not null && declared.IsValueType)
        {
            Follow(value, waiting);
        }
        else if (value is not null)
        {
            waiting.Push(value);
        }
    }

    private static Layout LayoutOf(Type type) => Layouts.GetOrAdd(type, static type =>
    {
        FieldInfo[] fields = [.. FieldsOf(type)];
        return type.IsPrimitive ? new(InlineBytes(type), [])
            : new(fields.Sum(field => InlineBytes(field.FieldType)), [.. fields.Where(field => HasReferences(field.FieldType))]);
    });

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type is null ? [] : type.GetFields(OwnFields).Concat(FieldsOf(type.BaseType));

    private static bool HasReferences(Type type) => type.IsValueType ? LayoutOf(type).WithReferences.Length > 0 : !type.IsPointer;

    private static int InlineBytes(Type type) => type.IsValueType
        ? (int)typeof(Unsafe).GetMethod(nameof(Unsafe.SizeOf))!.MakeGenericMethod(type).Invoke(null, null)!
        : IntPtr.Size;

    private static long Padded(long bytes) => (bytes + 7) & ~7;

    private sealed record Layout(int Bytes, FieldInfo[] WithReferences);
}
