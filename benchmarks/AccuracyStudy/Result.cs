using System.Diagnostics;
using Sketch.Testing;

namespace AccuracyStudy;

/// <summary>A subject's runs on one input, over a fixed series of mixed seeds.</summary>
internal sealed record Result(Subject Subject, string Input, int Distinct, Outcome[] Runs)
{
    public int Misses => Runs.Count(run => run.IsMiss);

    public double MissRate => (double)Misses / Runs.Length;

    public double Bias => Runs.Average(run => run.Error);

    public double RootMeanSquare => Math.Sqrt(Runs.Average(run => run.Error * run.Error));

    public bool IsExact => Runs.All(run => run.IsExact);

    public bool KeepsItsPromise => Misses <= Trials.MostMisses(Runs.Length, Subject.Delta);

    public static Result Of<TKey>(Subject subject, Input<TKey> input, int trials)
        where TKey : notnull =>
        new(subject, input.Name, input.Distinct,
            [.. ParallelEnumerable.Range(1, trials).AsOrdered().Select(trial => subject.Run(Trials.Seed(trial)))]);

    /// <summary>The time of a whole call on one thread, at its best in a third of a second, which lets the JIT settle.</summary>
    public static TimeSpan Time(Subject subject)
    {
        TimeSpan best = TimeSpan.MaxValue;
        var total = Stopwatch.StartNew();
        for (int run = 0; run < 3 || total.ElapsedMilliseconds < 333; run++)
        {
            // With this seed, HasMoreDistinctThan is asked about twice the true count, and so reads every item.
            TimeSpan start = total.Elapsed;
            subject.Run(1);
            best = TimeSpan.FromTicks(Math.Min(best.Ticks, (total.Elapsed - start).Ticks));
        }

        return best;
    }
}
