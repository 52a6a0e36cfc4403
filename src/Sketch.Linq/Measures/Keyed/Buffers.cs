using System.Collections;
using System.Reflection;

namespace Sketch.Linq.Measures;

/// <summary>
/// Compares and copies keys that hold a slice: a Memory, ReadOnlyMemory, ArraySegment or ReadOnlySequence of bytes or chars, alone or
/// as a member. A slice's own Equals compares where it points, and the source may overwrite that place with its next item.
/// </summary>
internal static class Buffers
{
    // Records can refer to each other in a circle, so their members are followed only this far.
    private const int MaxDepth = 8;

    private static readonly ConcurrentDictionary<Type, Layout?> Layouts = new();

    /// <summary>Whether the type is a slice, or is a tuple, struct or record that declares one at some depth.</summary>
    public static bool HoldsSlice(Type type) => HoldsSlice(type, seen: [], depth: 0);

    /// <summary>Gives the function that copies a key's slices, or the key itself if it is an array of bytes or chars.</summary>
    /// <param name="comparer">If this finds a copy unequal to its original, as a reference comparer does, the original is kept.</param>
    /// <returns>Null if keys of this type have nothing to copy.</returns>
    public static Func<T, T>? Copier<T>(IEqualityComparer<T>? comparer) =>
        !Facts<T>.NeedsCopy ? null
        : comparer is null ? CopyKey
        : key => key is not null && CopyKey(key) is T copy && comparer.Equals(copy, key) ? copy : key;

    /// <summary>Gives the default equality of a type, except that slices go by their content.</summary>
    /// <returns>Null if the type holds no slice.</returns>
    public static IEqualityComparer<T>? Comparer<T>() => Facts<T>.Comparer;

    private static bool IsSlice(Type type) => IsSliceOf<byte>(type) || IsSliceOf<char>(type);

    private static bool IsSliceOf<T>(Type type) => type == typeof(ReadOnlyMemory<T>) || type == typeof(Memory<T>)
        || type == typeof(ArraySegment<T>) || type == typeof(ReadOnlySequence<T>);

    private static bool HoldsSlice(Type type, HashSet<Type> seen, int depth)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        return IsSlice(type) || (depth < KeyTypes.MaxDepth && seen.Add(type) && CanCopy(type)
            && Fields.Of(type).Any(field => HoldsSlice(field.FieldType, seen, depth + 1)));
    }

    // Any other class may have an identity or own a resource, so it is never cloned.
    private static bool CanCopy(Type type) => ScalarNames.Of(type) is null
        && (type.IsValueType || IsMemberwise(type) || (RuntimeFeature.IsDynamicCodeSupported && KeyMembers.IsRecord(type)));

    private static bool IsMemberwise(Type type) => KeyTypes.IsTuple(type) || KeyTypes.IsPair(type)
        || (RuntimeFeature.IsDynamicCodeSupported && KeyMembers.WhyNotMemberwise(type) is null);

    private static Layout? LayoutOf(object? value) => value is null ? null : Layouts.GetOrAdd(value.GetType(), static type =>
        IsSlice(type) || !HoldsSlice(type) ? null : new(
            [.. Fields.Of(type).Where(field => HoldsSlice(field.FieldType))],
            [.. Fields.Of(type).Where(field => !HoldsSlice(field.FieldType))],
            IsMemberwise(type),
            RuntimeFeature.IsDynamicCodeSupported && FSharpTypes.IsStructural(type)
                ? StructuralComparisons.StructuralEqualityComparer
                : EqualityComparer<object>.Default));

    // The runtime lets an sbyte[] pass for a byte[], and Clone keeps the type.
    private static T CopyKey<T>(T key) => key is Array array and (byte[] or char[]) ? (T)array.Clone() : Copy(key, depth: 0);

    private static T Copy<T>(T key, int depth) => key switch
    {
        ReadOnlyMemory<byte> bytes => (T)(object)new ReadOnlyMemory<byte>(bytes.ToArray()),
        ReadOnlyMemory<char> chars => (T)(object)new ReadOnlyMemory<char>(chars.ToArray()),
        Memory<byte> bytes => (T)(object)new Memory<byte>(bytes.ToArray()),
        Memory<char> chars => (T)(object)new Memory<char>(chars.ToArray()),
        ArraySegment<byte> { Count: > 0 } bytes => (T)(object)new ArraySegment<byte>(bytes.ToArray()),
        ArraySegment<char> { Count: > 0 } chars => (T)(object)new ArraySegment<char>(chars.ToArray()),
        ReadOnlySequence<byte> bytes => (T)(object)new ReadOnlySequence<byte>(bytes.ToArray()),
        ReadOnlySequence<char> chars => (T)(object)new ReadOnlySequence<char>(chars.ToArray()),
        _ => (T)CopyMembers(key, depth)!,
    };

    private static object? CopyMembers(object? key, int depth)
    {
        if (depth == MaxDepth || LayoutOf(key) is not Layout layout)
        {
            return key;
        }

        object copy = Clone(key!);
        foreach (FieldInfo field in layout.Holders)
        {
            field.SetValue(copy, Copy(field.GetValue(key), depth + 1));
        }

        return copy;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    private static extern object Clone(object original);

    private static bool TryRead<T>(T key, out ReadOnlySpan<byte> content)
    {
        switch (key)
        {
            case ReadOnlyMemory<byte> bytes: content = bytes.Span; return true;
            case Memory<byte> bytes: content = bytes.Span; return true;
            case ArraySegment<byte> bytes: content = bytes; return true;
            case ReadOnlySequence<byte> bytes: content = Scalars.Joined(bytes); return true;
            case ReadOnlyMemory<char> chars: content = MemoryMarshal.AsBytes(chars.Span); return true;
            case Memory<char> chars: content = MemoryMarshal.AsBytes(chars.Span); return true;
            case ArraySegment<char> chars: content = MemoryMarshal.AsBytes(chars.AsSpan()); return true;
            case ReadOnlySequence<char> chars: content = MemoryMarshal.AsBytes(Scalars.Joined(chars)); return true;
            default: content = default; return false;
        }
    }

    private static bool AreEqual<T>(T first, T second) => TryRead(first, out ReadOnlySpan<byte> ours)
        ? TryRead(second, out ReadOnlySpan<byte> theirs) && ours.SequenceEqual(theirs)
        : HaveEqualMembers(first, second);

    private static bool HaveEqualMembers(object? first, object? second) => LayoutOf(first) is { IsMemberwise: true } layout
        ? first!.GetType() == second?.GetType()
            && layout.Others.All(field => layout.OfOthers.Equals(field.GetValue(first), field.GetValue(second)))
            && layout.Holders.All(field => AreEqual(field.GetValue(first), field.GetValue(second)))
        : Equals(first, second);

    private static void AddTo<T>(ref HashCode hash, T key, int depth)
    {
        if (TryRead(key, out ReadOnlySpan<byte> content))
        {
            hash.AddBytes(content);
            return;
        }

        object? boxed = key;
        if (LayoutOf(boxed) is not { IsMemberwise: true } layout)
        {
            hash.Add(boxed);
            return;
        }

        if (depth == MaxDepth)
        {
            throw new NotSupportedException(
                $"A group may hold a buffer at most {MaxDepth} members deep, and a {KeyTypes.Display(boxed!.GetType())} in this one is " +
                "deeper. Select a flatter group, such as a tuple of the members that matter.");
        }

        foreach (FieldInfo field in layout.Others)
        {
            hash.Add(field.GetValue(boxed) is object member ? layout.OfOthers.GetHashCode(member) : 0);
        }

        foreach (FieldInfo field in layout.Holders)
        {
            AddTo(ref hash, field.GetValue(boxed), depth + 1);
        }
    }

    /// <summary>The fields of a type that holds a slice.</summary>
    /// <param name="Holders">The fields that are slices or hold one.</param>
    /// <param name="Others">The remaining fields.</param>
    /// <param name="IsMemberwise">Whether its equality is that of its fields. If not, its own Equals decides.</param>
    /// <param name="OfOthers">Compares the remaining fields. F# compares an array by its items, and C# by reference.</param>
    private sealed record Layout(FieldInfo[] Holders, FieldInfo[] Others, bool IsMemberwise, IEqualityComparer OfOthers);

    /// <summary>Caches what reflection has found out about a key type.</summary>
    private static class Facts<T>
    {
        public static readonly IEqualityComparer<T>? Comparer = For(Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T));

        public static readonly bool NeedsCopy =
            Comparer is not null || typeof(T) == typeof(object) || typeof(T) == typeof(byte[]) || typeof(T) == typeof(char[]);

        private static IEqualityComparer<T>? For(Type type) =>
            !HoldsSlice(type) ? null : IsSlice(type) || IsMemberwise(type) ? new ByContent<T>() : EqualityComparer<T>.Default;
    }

    /// <summary>Compares keys member by member, and their slices by content.</summary>
    private sealed class ByContent<T> : IEqualityComparer<T>
    {
        public bool Equals(T? x, T? y) => AreEqual(x, y);

        public int GetHashCode(T obj)
        {
            var hash = new HashCode();
            AddTo(ref hash, obj, depth: 0);
            return hash.ToHashCode();
        }
    }
}
