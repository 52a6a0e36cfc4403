using System.Diagnostics;
using System.Runtime.InteropServices;
using Sketch.Linq;

namespace StreamStats;

/// <summary>What one pass over the keys found.</summary>
internal sealed class Statistics
{
    private const int ChunkLength = 4096;

    public StreamProfile Profile { get; private set; }

    public IReadOnlyList<KeyEstimate<string>> TopKeys { get; private set; } = [];

    /// <summary>Every key with its true count, if asked for.</summary>
    public Dictionary<string, long>? Exact { get; private init; }

    public Figure Count => new(Profile.Count, Exact?.Values.Sum());

    public Figure Distinct => new(Profile.Distinct, Exact?.Count);

    public Figure F2 => new(Profile.F2, Exact?.Values.Sum(count => (double)count * count));

    /// <summary>The top keys that stand out. A key whose bounds are wide is merely one that was seen late.</summary>
    public IEnumerable<(string Key, Figure Count)> HeavyKeys => TopKeys
        .Where(top => 2 * top.Estimate.LowerBound >= top.Estimate.UpperBound)
        .Select(top => (top.Key, new Figure(top.Estimate, Exact?[top.Key])));

    public Stopwatch TotalTime { get; } = Stopwatch.StartNew();

    public Stopwatch SketchTime { get; } = new();

    public Stopwatch ExactTime { get; } = new();

    public static Statistics Gather(IEnumerable<string> keys, double? epsilon, double delta, ulong seed, int top, bool exact)
    {
        var found = new Statistics { Exact = exact ? [] : null };
        var w = new MeasureBuilder<string>();
        var profile = w.EstimateProfile(epsilon, delta, new() { Seed = seed });
        var measure = top > 0
            ? profile.Zip(w.EstimateTopKeys(top, options: new() { Seed = seed }))
            : profile.Select(alone => (alone, found.TopKeys));
        (found.Profile, found.TopKeys) = found.Watch(keys).Measure(_ => measure);
        found.TotalTime.Stop();
        return found;
    }

    // Chunks only serve to time the sketches apart from the reading and the exact count.
    private IEnumerable<string> Watch(IEnumerable<string> keys)
    {
        using var progress = new Progress();
        foreach (string[] chunk in keys.Chunk(ChunkLength))
        {
            SketchTime.Start();
            foreach (string key in chunk)
            {
                yield return key;
            }

            SketchTime.Stop();
            CountExactly(chunk);
            progress.Add(chunk.Length);
        }
    }

    private void CountExactly(string[] keys)
    {
        if (Exact is not null)
        {
            ExactTime.Start();
            foreach (string key in keys)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(Exact, key, out _)++;
            }

            ExactTime.Stop();
        }
    }
}
