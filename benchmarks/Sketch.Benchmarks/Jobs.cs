using BenchmarkDotNet.Jobs;

namespace Sketch.Benchmarks;

internal static class Jobs
{
    /// <summary>A few iterations in several processes: on a shared machine, processes differ more than iterations do.</summary>
    public static Job Repeated => Job.Default.WithLaunchCount(4).WithWarmupCount(2).WithIterationCount(3);
}
