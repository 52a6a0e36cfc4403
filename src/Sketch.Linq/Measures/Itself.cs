namespace Sketch.Linq.Measures;

/// <summary>The selector of items that are their own keys. A measure that is given it can hash a span of them as it lies.</summary>
internal static class Itself<T>
{
    public static readonly Func<T, T> Selector = static item => item;

    public static bool Is<TKey>(Func<T, TKey> selector) => typeof(T) == typeof(TKey) && ReferenceEquals(selector, Selector);

    /// <summary>Only for a key type that <see cref="Is"/> has accepted.</summary>
    public static ReadOnlySpan<TKey> As<TKey>(ReadOnlySpan<T> items) =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<T, TKey>(ref MemoryMarshal.GetReference(items)), items.Length);
}
