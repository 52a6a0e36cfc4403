namespace Sketch.Linq.Keys;

/// <summary>Detects a comparer that gives unequal keys the same hash code more often than chance would. It is thread-safe.</summary>
/// <remarks>
/// The watch keeps the keys of a sample of the hash codes, so the order of the stream doesn't matter. The sample could miss a single code
/// that very many keys share, so the watch also follows the code of a recent item, which is called the probe.
/// </remarks>
internal sealed class CollisionWatch<T>(IEqualityComparer<T> comparer)
{
    private const int MaxCodes = 1024;

    // This is a prime, so that the probes don't keep landing on the same position of a periodic stream.
    private const int ItemsPerProbe = 1021;

    [ThreadStatic]
    private static int t_items;

    private readonly ConcurrentDictionary<int, T[]> _keys = new(concurrencyLevel: 1, capacity: 1);
    private readonly object _gate = new();

    // A code is in the sample if its SplitMix hash starts with this many zero bits.
    private int _level;
    private int _probe;
    private int _collisions;
    private bool _stopped;

    /// <exception cref="InvalidOperationException">Unequal keys share hash codes too often.</exception>
    public void See(T key, int code)
    {
        bool probe = ++t_items % ItemsPerProbe == 0;
        if (!_stopped && (probe || IsWatched(code)) && IsNew(key, code, out _))
        {
            lock (_gate)
            {
                Add(key, code, probe);
            }
        }
    }

    private bool IsWatched(int code) => SplitMix.Hash((uint)code, SplitMix.Gamma) <= ulong.MaxValue >> _level || code == _probe;

    // Callers may mutate or dispose of a key after it is hashed, and a comparer's Equals may throw or always return false. None of those
    // cases may be reported as a collision.
    private bool IsNew(T key, int code, out T[] rivals)
    {
        rivals = [];
        try
        {
            if (_keys.TryGetValue(code, out T[]? known))
            {
                foreach (T other in known)
                {
                    if (comparer.Equals(other, key))
                    {
                        return false;
                    }
                }

                rivals = Unchanged(known, code);
                return comparer.Equals(key, key);
            }

            return true;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Reset(stop: true);
            return false;
        }
    }

    private T[] Unchanged(T[] keys, int code) => Array.FindAll(keys, key => comparer.GetHashCode(key!) == code);

    private void Add(T key, int code, bool probe)
    {
        if (probe)
        {
            int last = _probe;
            _probe = code;
            DropIfUnwatched(last);
        }

        if (_stopped || !IsWatched(code) || !IsNew(key, code, out T[] rivals))
        {
            return;
        }

        _collisions += rivals.Length - (_keys.TryGetValue(code, out T[]? known) ? known.Length - 1 : 0);
        _keys[code] = [.. rivals, key];
        if (rivals.Length > 0 && Collisions.AreTooMany(_collisions, _keys.Count, _level))
        {
            Reset(stop: false);
            throw Collisions.Refuse(comparer, code);
        }

        while (_keys.Count > MaxCodes)
        {
            _level++;
            foreach (int sampled in _keys.Keys)
            {
                DropIfUnwatched(sampled);
            }
        }

        if (_collisions > MaxCodes)
        {
            // With billions of keys even ideal 32-bit codes collide all the time, so there is nothing left to detect.
            Reset(stop: true);
        }
    }

    private void DropIfUnwatched(int code)
    {
        if (!IsWatched(code) && _keys.TryRemove(code, out T[]? keys))
        {
            _collisions -= keys.Length - 1;
        }
    }

    private void Reset(bool stop)
    {
        lock (_gate)
        {
            _keys.Clear();
            _level = 0;
            _collisions = 0;
            _stopped = stop;
        }
    }
}
