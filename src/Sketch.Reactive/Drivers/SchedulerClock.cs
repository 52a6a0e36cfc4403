using System.Reactive.Concurrency;

namespace Sketch.Reactive.Drivers;

/// <summary>A scheduler, as the clock of one subscription.</summary>
internal sealed class SchedulerClock(IScheduler scheduler) : Clock(scheduler is DefaultScheduler)
{
    // Unlike the scheduler's Now, its stopwatch doesn't jump when the system's time is set.
    private readonly IStopwatch _stopwatch = scheduler.StartStopwatch();

    public IScheduler Scheduler => scheduler;

    public override TimeSpan Elapsed => _stopwatch.Elapsed;

    public override DateTimeOffset UtcNow => scheduler.Now;
}
