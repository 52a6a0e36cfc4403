namespace Sketch.Linq.Passes;

/// <summary>
/// The steps that still take items, each with its state. They open in any order, and close from the earliest. Mostly there is just one,
/// and a query may have a new one for every item, so the earliest is kept apart from the collections that hold the rest.
/// </summary>
internal sealed class OpenSteps<TState> : IReadOnlyCollection<long>
    where TState : class
{
    private readonly Dictionary<long, TState> _later = [];
    private readonly PriorityQueue<long, long> _laterInOrder = new();
    private (long Step, TState? State) _first;

    public int Count => _first.State is null ? 0 : 1 + _later.Count;

    public long? First => _first.State is null ? null : _first.Step;

    public TState? this[long step] => step == _first.Step || _first.State is null ? _first.State : _later.GetValueOrDefault(step);

    public void Add(long step, TState state)
    {
        (long Step, TState? State) later = (step, state);
        if (_first.State is null || step < _first.Step)
        {
            (later, _first) = (_first, later);
        }

        if (later.State is not null)
        {
            _later.Add(later.Step, later.State);
            _laterInOrder.Enqueue(later.Step, later.Step);
        }
    }

    public TState TakeFirst()
    {
        TState first = _first.State!;
        _first = _laterInOrder.TryDequeue(out long next, out _) && _later.Remove(next, out TState? state) ? (next, state) : default;
        return first;
    }

    /// <summary>Lists the steps in rising order.</summary>
    public IEnumerator<long> GetEnumerator() => (First is long first ? _later.Keys.Order().Prepend(first) : []).GetEnumerator();

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
}
