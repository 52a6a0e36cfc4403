namespace Sketch.Linq.Passes;

/// <summary>
/// Measures how long the source has been silent. It counts only the time for which we were listening. The wait for the first item
/// doesn't count, as the source may still be connecting, and nor does time in which we kept the source waiting, such as a slow save.
/// </summary>
/// <param name="timeout">The silence after which the source is idle, or null if it never is.</param>
internal sealed class IdleTimer(TimeSpan? timeout)
{
    private TimeSpan _notListened;
    private TimeSpan _heardAt;
    private bool _hasBegun;
    private bool _hasFired;

    /// <summary>For how long we have listened in all.</summary>
    public TimeSpan Listened { get; private set; }

    public TimeSpan Silence => Listened - _heardAt;

    /// <summary>Whether the source can become idle, which takes a timeout and a first item.</summary>
    public bool IsArmed => _hasBegun && timeout is not null;

    /// <summary>Whether a timer has found the source silent for the whole timeout.</summary>
    public bool IsIdle => _hasFired && _hasBegun && Silence >= timeout;

    private TimeSpan Now => Listened + _notListened;

    public void Advance(TimeSpan elapsed, bool byTimer)
    {
        _hasFired = byTimer;
        if (!_hasBegun)
        {
            LeaveOutUntil(elapsed);
        }
        else if (elapsed > Now)
        {
            Listened = elapsed - _notListened;
        }
    }

    /// <summary>Starts to listen. Any item does that, even one that is not trusted.</summary>
    public void Begin() => _hasBegun = true;

    public void NoteHeard() => _heardAt = Listened;

    /// <summary>Doesn't count the time since the last call of <see cref="Advance"/>.</summary>
    public void LeaveOutUntil(TimeSpan elapsed) => _notListened = elapsed > Now ? elapsed - Listened : _notListened;

    /// <summary>The elapsed time at which <see cref="Listened"/> will reach a value.</summary>
    public TimeSpan WhenListened(TimeSpan listened) => Saturating.Add(listened, _notListened);

    /// <summary>The elapsed time at which <see cref="Silence"/> will reach a length, if nothing is heard.</summary>
    public TimeSpan WhenSilentFor(TimeSpan length) => WhenListened(Saturating.Add(_heardAt, length));
}
