namespace Sketch.Linq.Accumulators;

/// <summary>The items of an array or a list, as a span. Disposal throws if the list changed meanwhile, as <c>foreach</c> would.</summary>
internal struct Contiguous<T>(IEnumerable<T> source) : IDisposable
{
    private readonly T[]? _array = source as T[];
    private readonly List<T>? _list = AsList(source);
    private List<T>.Enumerator _changeDetector = AsList(source)?.GetEnumerator() ?? default;

    public readonly bool Exists => _array is not null || _list is not null;

    public readonly ReadOnlySpan<T> Span => _list is null ? new ReadOnlySpan<T>(_array) : CollectionsMarshal.AsSpan(_list);

    public void Dispose() => _ = _list is not null && _changeDetector.MoveNext();

    // A subclass of List<T> is left out, because it may enumerate differently.
    private static List<T>? AsList(IEnumerable<T> source) => source.GetType() == typeof(List<T>) ? (List<T>)source : null;
}
