namespace Sketch.Linq.Accumulators;

/// <summary>The items of an array or a list, as a span. Disposal throws if the list changed meanwhile, as <c>foreach</c> would.</summary>
internal struct Contiguous<T> : IDisposable
{
    private readonly T[]? _array;
    private readonly List<T>? _list;
    private List<T>.Enumerator _witness;

    public Contiguous(IEnumerable<T> source)
    {
        _array = source as T[];

        // Not for subclasses, which may enumerate differently.
        if (source.GetType() == typeof(List<T>))
        {
            _list = (List<T>)source;
            _witness = _list.GetEnumerator();
        }
    }

    public readonly bool Exists => _array is not null || _list is not null;

    public readonly ReadOnlySpan<T> Span => _list is null ? new ReadOnlySpan<T>(_array) : CollectionsMarshal.AsSpan(_list);

    public void Dispose() => _ = _list is not null && _witness.MoveNext();
}
