namespace Sketch.Benchmarks;

/// <summary>A request, for the benchmarks of running and rolling results.</summary>
public sealed record Visit(DateTimeOffset Time, long User, int Page, int Route, double Milliseconds)
{
    public const int Count = 1_200_000;

    /// <summary>A millisecond apart, with a million equally likely users, a million pages by Zipf(1.1), and 1,000 routes.</summary>
    public static Visit[] All => field ??= Create(Count, TimeSpan.FromMilliseconds(1));

    public static Visit[] Create(int count, TimeSpan apart)
    {
        long[] users = Streams.Random(1_000_000);
        var random = new Random(2);
        DateTimeOffset start = new(2024, 1, 1, 0, 0, 0, TimeSpan.Zero);
        Visit[] visits = [.. Streams.Zipf(count, keys: 1_000_000).Select((page, i) => new Visit(
            start + (i * apart), users[random.Next(users.Length)], (int)page, random.Next(1000),
            5 - (40 * Math.Log(1 - random.NextDouble()))))];

        // Otherwise the collector would still be moving them during the first iterations.
        GC.Collect();
        return visits;
    }
}
