namespace Sketch.Linq.Measures;

/// <summary>The identity selector. A measure that recognizes it can hash a span of items directly, with no call per item.</summary>
internal static class Itself<T>
{
    public static readonly Func<T, T> Selector = static item => item;

    public static bool Is<TKey>(Func<T, TKey> selector) => typeof(T) == typeof(TKey) && ReferenceEquals(selector, Selector);

    /// <summary>Reinterprets items as keys. Call it only after <see cref="Is"/> has returned true for that key type.</summary>
    public static ReadOnlySpan<TKey> As<TKey>(ReadOnlySpan<T> items) =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<T, TKey>(ref MemoryMarshal.GetReference(items)), items.Length);
}
