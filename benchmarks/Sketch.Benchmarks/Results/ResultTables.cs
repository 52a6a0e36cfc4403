using System.Diagnostics;

namespace Sketch.Benchmarks;

/// <summary>
/// Prints the tables of running and rolling results. The things that a row compares take turns in one process, so that a neighbour on a
/// shared machine slows them alike. BenchmarkDotNet would run each for minutes on its own.
/// </summary>
internal static class ResultTables
{
    public static void Print()
    {
        Console.WriteLine("| Work | ns per item | Beside it | Ratio |");
        foreach ((string name, Contest contest) in Contests.All)
        {
            Visit[] visits = Visit.All[..contest.Items];
            double[] times = Race(visits.Length, leastRounds: 9, () => contest.Ours(visits), () => contest.Beside(visits));
            Console.WriteLine($"| {name} | {times[0]:G3} | {times[1]:G3} | {times[0] / times[1]:F2} |");
        }

        Console.WriteLine("| 5 minutes by 1 s | Held, MB | Checkpoint, MB | Mean step, ms | Worst step, ms |");
        foreach ((string name, Func<MeasureBuilder<Visit>, Measure<Visit, double>> measure) in Contests.Measures)
        {
            Console.WriteLine($"| {name} | {Weigh(measure)} | {TimeSteps(Contests.By(Visit.All, 1).Measure(measure))} |");
        }

        Console.WriteLine("| 150 steps of 1,000 items | ns per item | Ten times the items | Ten times the steps |");
        Visit[] many = Visit.Create(3_000_000, TimeSpan.FromMilliseconds(1));
        foreach ((string name, Func<MeasureBuilder<Visit>, Measure<Visit, double>> measure) in Contests.Measures)
        {
            double[] times = Race(many.Length, leastRounds: 1, () => Slide(150, 1000), () => Slide(150, 10_000), () => Slide(1500, 1000));
            Console.WriteLine($"| {name} | {times[0]:G3} | {times[1] / times[0]:F2} | {times[2] / times[0]:F2} |");

            double Slide(int steps, int items) => many.Rolling(steps * items, items).Measure(measure).Sum(window => window.Value);
        }
    }

    /// <summary>Gives each runner's median time per item. The first third of the rounds warm up, and don't count.</summary>
    private static double[] Race(int items, int leastRounds, params Func<double>[] runners)
    {
        List<double[]> rounds = [];
        for (var clock = Stopwatch.StartNew(); rounds.Count < leastRounds || clock.Elapsed < TimeSpan.FromSeconds(2);)
        {
            rounds.Add(Array.ConvertAll(runners, run =>
            {
                long start = Stopwatch.GetTimestamp();
                _ = run();
                return Stopwatch.GetElapsedTime(start).TotalNanoseconds / items;
            }));
        }

        double[][] warm = [.. rounds.Skip(rounds.Count / 3)];
        return [.. runners.Select((_, runner) => warm.Select(round => round[runner]).Order().ElementAt(warm.Length / 2))];
    }

    private static string TimeSteps<T>(IEnumerable<T> results)
    {
        List<double> steps = [];
        var clock = Stopwatch.StartNew();
        foreach (T _ in results)
        {
            steps.Add(clock.Elapsed.TotalMilliseconds);
            clock.Restart();
        }

        return $"{steps.Average():G2} | {steps.Max():G2}";
    }

    private static string Weigh(Func<MeasureBuilder<Visit>, Measure<Visit, double>> measure)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        long held = 0;
        int stored = 0;
        foreach (WindowResult<DateTimeOffset, double> window in Contests.By(Visit.All, 1)
            .Checkpoint(null, checkpoint => stored = checkpoint.Bytes.Length, every: long.MaxValue).Measure(measure))
        {
            // The memory rises and falls as the window is tidied, so this takes the most of a weighing each minute.
            held = window.End.Second == 30 ? Math.Max(held, GC.GetTotalMemory(forceFullCollection: true) - before) : held;
        }

        return $"{held / 1e6:F1} | {stored / 1e6:F1}";
    }
}
