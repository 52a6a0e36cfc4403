namespace Examples.Common.Tables;

/// <summary>Lines whose start can be looked at before they are read, as standard input can't be opened twice.</summary>
public sealed class Lookahead(IEnumerable<Line> lines) : IDisposable
{
    private const int MostLines = 100;

    private readonly IEnumerator<Line> _rest = lines.GetEnumerator();
    private readonly List<Line> _seen = [];

    /// <summary>The first lines. It reads no more of them than are asked for, so it doesn't hold up a live source.</summary>
    public IEnumerable<Line> Start()
    {
        for (int i = 0; i < MostLines && (i < _seen.Count || _rest.MoveNext()); i++)
        {
            if (i == _seen.Count)
            {
                _seen.Add(_rest.Current);
            }

            yield return _seen[i];
        }
    }

    /// <summary>All the lines, once.</summary>
    public IEnumerable<Line> All()
    {
        foreach (Line line in _seen)
        {
            yield return line;
        }

        while (_rest.MoveNext())
        {
            yield return _rest.Current;
        }
    }

    public void Dispose() => _rest.Dispose();
}
