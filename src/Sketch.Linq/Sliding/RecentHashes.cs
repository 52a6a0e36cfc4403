using Sketch.Linq.Hashing;

namespace Sketch.Linq.Sliding;

/// <summary>
/// The different hashes of a sliding window, each under the last step that it came in, the oldest step first.
/// It is a mutable struct with one array, as each of many groups has one: keep it in a field, and never copy it.
/// </summary>
internal struct RecentHashes()
{
    /// <summary>The most hashes that one step may bring.</summary>
    public const int MostPerStep = 1024;

    private const int WordsPerStep = 2;

    // The hashes are at the start, and the steps at the end.
    private ulong[] _words = [];
    private int _steps;

    public int Count { readonly get; private set; }

    public readonly Span<Run> Steps => MemoryMarshal.Cast<ulong, Run>(_words.AsSpan(^(WordsPerStep * _steps)..));

    public readonly Span<ulong> Hashes => _words.AsSpan(0, Count);

    /// <summary>Makes room for the hashes of a step. Fill it, and then call <see cref="RemoveRepeats"/>.</summary>
    public Span<ulong> Append(long step, int count)
    {
        Span<Run> earlier = Steps;
        int words = Count + count + (WordsPerStep * ++_steps);
        if (words > _words.Length || words < _words.Length / 4)
        {
            ulong[] resized = new ulong[words + (words / 4)];
            Hashes.CopyTo(resized);
            _words = resized;
        }

        earlier.CopyTo(Steps);
        Steps[^1] = new(step, count);
        Count += count;
        return Hashes[^count..];
    }

    /// <summary>Takes the last step's hashes out of the earlier ones. Marks on the stack rule out most without a search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RemoveRepeats()
    {
        Span<Run> steps = Steps;
        Span<ulong> old = Hashes[..^steps[^1].Count], fresh = Hashes[old.Length..];
        Span<bool> marks =
            stackalloc bool[(int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(128 * fresh.Length, 128, 16 * MostPerStep))];
        marks.Clear();
        int shift = 64 - BitOperations.Log2((uint)marks.Length);
        ulong salt = TableHash.Salt | 1;
        int kept = 0;
        foreach (ulong hash in fresh)
        {
            ref bool mark = ref marks[(int)((hash * salt) >> shift)];
            if (!mark || !fresh[..kept].Contains(hash))
            {
                fresh[kept++] = hash;
                mark = true;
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

        fresh.CopyTo(Hashes[kept..]);
        Count = kept + fresh.Length;
    }

    public void DropBefore(long step)
    {
        (int steps, int hashes) = CountBefore(step);
        if (steps > 0)
        {
            Hashes[hashes..].CopyTo(Hashes);
            _steps -= steps;
            Count -= hashes;
        }
    }

    public readonly ReadOnlySpan<ulong> From(long step) => Hashes[CountBefore(step).Hashes..];

    private readonly (int Steps, int Hashes) CountBefore(long step)
    {
        int steps = 0;
        int hashes = 0;
        for (Span<Run> all = Steps; steps < all.Length && all[steps].Step < step; steps++)
        {
            hashes += all[steps].Count;
        }

        return (steps, hashes);
    }

    /// <summary>A step, and how many of the hashes are its own.</summary>
    [StructLayout(LayoutKind.Sequential, Size = WordsPerStep * sizeof(ulong))]
    public record struct Run(long Step, int Count);
}
