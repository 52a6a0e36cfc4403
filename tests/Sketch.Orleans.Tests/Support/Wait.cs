using System.Diagnostics;
using System.Runtime.CompilerServices;

// Silos and processes are heavy, and on a small machine they would starve each other. So tests run one at a time.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly, MaxParallelThreads = 2)]

namespace Sketch.Orleans.Tests.Support;

public static class Wait
{
    /// <summary>Reached only by a test that fails.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    public static Task Until(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        Until(() => Task.FromResult(condition()), what);

    /// <summary>Waits for a condition, which may throw while it doesn't hold.</summary>
    public static async Task Until(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        Exception? last = null;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Limit; await Task.Delay(clock.Elapsed < TimeSpan.FromSeconds(1) ? 5 : 100))
        {
            bool holds = false;
            last = await Record.ExceptionAsync(async () => holds = await condition());
            if (holds)
            {
                return;
            }
        }

        throw new TimeoutException($"Gave up waiting until {what}.", last);
    }

    public static Task<T> Soon<T>(this Task<T> task) => task.WaitAsync(Limit);

    public static Task<TException> Throws<TException>(this Task task)
        where TException : Exception => Assert.ThrowsAnyAsync<TException>(() => task.WaitAsync(Limit));
}
