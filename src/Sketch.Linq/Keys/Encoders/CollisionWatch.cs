using System.Collections.Concurrent;
using Sketch.Linq.Hashing;

namespace Sketch.Linq.Keys;

/// <summary>Catches a comparer whose hash codes join unequal keys more often than random codes would. It is safe on any thread.</summary>
/// <remarks>
/// It keeps the keys of a sample of the codes, so the order of the stream doesn't matter. One code of very many keys could escape that
/// sample, so it also follows the code of a recent item.
/// </remarks>
internal sealed class CollisionWatch<T>(IEqualityComparer<T> comparer)
{
    private const int MaxCodes = 1024;

    // A prime, so that a stream with a period of its own is probed evenly.
    private const int ItemsPerProbe = 1021;

    [ThreadStatic]
    private static int t_items;

    private readonly ConcurrentDictionary<int, T[]> _keys = new(concurrencyLevel: 1, capacity: 1);
    private readonly object _gate = new();

    // The sample is the codes whose mix starts with this many zeros.
    private int _level;
    private int _probe;
    private int _collisions;
    private bool _stopped;

    /// <exception cref="InvalidOperationException">The codes are weak.</exception>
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

    // Callers may change or dispose of a key once it is hashed, and their Equals may be a stub. None of that is a collision.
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
            (int last, _probe) = (_probe, code);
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
            // Billions of keys fill the codes, however good they are.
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
            (_level, _collisions, _stopped) = (0, 0, stop);
        }
    }
}
