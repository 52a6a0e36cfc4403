using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sketch.Linq.Sketches;

namespace Sketch.Linq.Queries;

/// <summary>The different hashes of a sliding window, each under the last step that it came in, the oldest step first.</summary>
internal sealed class RecentHashes
{
    /// <summary>The most hashes that one step may bring.</summary>
    public const int MostPerStep = 1024;

    private readonly List<ulong> _hashes = [];
    private readonly List<(long Step, int Count)> _steps = [];

    public int Count => _hashes.Count;

    public ReadOnlySpan<(long Step, int Count)> Steps => CollectionsMarshal.AsSpan(_steps);

    public Span<ulong> Hashes => CollectionsMarshal.AsSpan(_hashes);

    /// <summary>Makes room for the hashes of a step. Fill it, and then call <see cref="RemoveRepeats"/>.</summary>
    public Span<ulong> Append(long step, int count)
    {
        _steps.Add((step, count));
        int total = Count + count;
        if (total > _hashes.Capacity || total < _hashes.Capacity / 4)
        {
            _hashes.Capacity = total + (total / 4) + 4;
        }

        CollectionsMarshal.SetCount(_hashes, total);
        return Hashes[^count..];
    }

    /// <summary>Takes the last step's hashes out of the earlier ones. Marks on the stack rule out most without a search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RemoveRepeats()
    {
        Span<(long Step, int Count)> steps = CollectionsMarshal.AsSpan(_steps);
        Span<ulong> old = Hashes[..^steps[^1].Count], fresh = Hashes[old.Length..];
        Span<bool> marks =
            stackalloc bool[(int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(128 * fresh.Length, 128, 16 * MostPerStep))];
        marks.Clear();
        (int shift, ulong salt, int kept) = (64 - BitOperations.Log2((uint)marks.Length), HashTable.Salt | 1, 0);
        foreach (ulong hash in fresh)
        {
            ref bool mark = ref marks[(int)((hash * salt) >> shift)];
            if (!mark || !fresh[..kept].Contains(hash))
            {
                (fresh[kept++], mark) = (hash, true);
            }
        }

        fresh = fresh[..(steps[^1].Count = kept)];
        kept = 0;
        for (int at = 0, step = 0, end = steps[0].Count; at < old.Length; at++)
        {
            ulong hash = old[kept++] = old[at];
            if (marks[(int)((hash * salt) >> shift)] && fresh.Contains(hash))
            {
                while (at >= end)
                {
                    end += steps[++step].Count;
                }

                steps[step].Count--;
                kept--;
            }
        }

        _hashes.RemoveRange(old.Length + fresh.Length, Count - old.Length - fresh.Length);
        _hashes.RemoveRange(kept, old.Length - kept);
    }

    public void DropBefore(long step)
    {
        (int steps, int hashes) = CountBefore(step);
        _steps.RemoveRange(0, steps);
        _hashes.RemoveRange(0, hashes);
    }

    public ReadOnlySpan<ulong> From(long step) => Hashes[CountBefore(step).Hashes..];

    private (int Steps, int Hashes) CountBefore(long step)
    {
        (int steps, int hashes) = (0, 0);
        for (; steps < _steps.Count && _steps[steps].Step < step; steps++)
        {
            hashes += _steps[steps].Count;
        }

        return (steps, hashes);
    }
}
