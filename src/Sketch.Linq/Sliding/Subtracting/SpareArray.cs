namespace Sketch.Linq.Sliding;

/// <summary>
/// Passes the array of the step that leaves a window on to the step that enters it, so that a steady stream allocates almost nothing.
/// It is a mutable struct: keep it in a field.
/// </summary>
internal struct SpareArray<T>
    where T : unmanaged
{
    private T[]? _spare;

    /// <summary>Gives an array of at least a length, and at most half as long again.</summary>
    public T[] Take(int length)
    {
        T[]? spare = _spare;
        _spare = null;
        return spare?.Length >= length && spare.Length <= length + (length / 2) ? spare : new T[length + (length / 8)];
    }

    public void Return(T[]? array) => _spare = array;
}
