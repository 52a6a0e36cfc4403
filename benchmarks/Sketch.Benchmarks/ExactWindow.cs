using System.Runtime.InteropServices;

namespace Sketch.Benchmarks;

/// <summary>
/// The exact distinct keys of each group in a sliding window: the step that each key was last seen in, and a count for each step.
/// </summary>
/// <param name="steps">The steps in a window.</param>
/// <param name="groups">How many groups there are.</param>
/// <param name="sweeps">Whether it removes expired keys. If not it is faster, and grows for ever.</param>
internal sealed class ExactWindow<TKey>(int steps, int groups, bool sweeps = false)
    where TKey : notnull
{
    private readonly Dictionary<TKey, long> _lastSeen = [];
    private readonly int[] _counts = new int[steps * groups];
    private long _step = long.MinValue;

    public long Total { get; private set; }

    public void Add(long step, TKey key, int group = 0)
    {
        if (step != _step)
        {
            Slide(step);
        }

        ref long last = ref CollectionsMarshal.GetValueRefOrAddDefault(_lastSeen, key, out bool isKnown);
        if (isKnown && last > step - steps)
        {
            _counts[((int)(last % steps) * groups) + group]--;
        }

        last = step;
        _counts[((int)(step % steps) * groups) + group]++;
    }

    // Steps come one after another. Expired keys are swept out once per window, which is cheaper than removing each on time.
    private void Slide(long step)
    {
        Total += _counts.Sum();
        _counts.AsSpan((int)(step % steps) * groups, groups).Clear();
        _step = step;
        if (sweeps && step % steps == 0)
        {
            foreach ((TKey key, long last) in _lastSeen)
            {
                _ = last <= step - steps && _lastSeen.Remove(key);
            }
        }
    }
}
