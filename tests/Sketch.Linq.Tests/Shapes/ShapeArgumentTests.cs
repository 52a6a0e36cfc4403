using System.Reactive.Linq;
using Sketch.Reactive;

namespace Sketch.Linq.Tests.Shapes;

public class ShapeArgumentTests
{
    private static readonly IEnumerable<DateTimeOffset> Items = [];
    private static readonly IAsyncEnumerable<DateTimeOffset> Stream = AsyncEnumerable.Empty<DateTimeOffset>();
    private static readonly IObservable<DateTimeOffset> Live = Observable.Never<DateTimeOffset>();

    [Theory]
    [InlineData(0, 1, "size", "more than zero")]
    [InlineData(-10, -5, "size", "more than zero")]
    [InlineData(10, 0, "step", "more than zero")]
    [InlineData(10, -5, "step", "more than zero")]
    [InlineData(10, 3, "step", "multiple")]
    [InlineData(10, 20, "step", "multiple")]
    [InlineData(1_000_001, 1, "step", "at most 1,000,000 steps")]
    public void Bad_windows_are_refused_at_the_call(int size, int step, string parameter, string cause)
    {
        (TimeSpan span, TimeSpan by) = (TimeSpan.FromSeconds(size), TimeSpan.FromSeconds(step));
        Refused(
            parameter, cause,
            () =>
                Items.Rolling(size, step), () =>
                    Stream.Rolling(size, step), () =>
                        Live.Rolling(size, step), () => Stream.Rolling(span, by), () => Live.Rolling(span, by),
            () => Items.Rolling(t => t, span, by), () => Stream.Rolling(t => t, span, by), () => Live.Rolling(t => t, span, by));
    }

    [Fact]
    public void Bad_periods_are_refused_at_the_call()
    {
        Refused("every", "1 or more", () => Items.Running(0), () => Stream.Running(-1), () => Live.Running(0));
        Refused(
            "period", "millisecond", () =>
                Stream.Running(TimeSpan.Zero), () => Live.Running(Timeout.InfiniteTimeSpan), () => Live.Running(new TimeSpan(9999)));
        Refused("size", "millisecond", () => Live.Rolling(new TimeSpan(1)));
        Refused("step", "millisecond", () => Stream.Rolling(new TimeSpan(10), new TimeSpan(1)));
    }

    [Fact]
    public void Lateness_counts_towards_the_limit_on_steps()
    {
        TimeSpan second = TimeSpan.FromSeconds(1);
        Items.Rolling(t => t, 994_000 * second, second, 6000 * second).EstimateDistinct().Should().BeEmpty();
        Refused(
            "allowedLateness", "at most 1,000,000 steps", () =>
                Items.Rolling(t => t, 994_000 * second, second, 6000.5 * second), () =>
                    Items.Rolling(t => t, new(1), null, TimeSpan.MaxValue));
        Refused("allowedLateness", "zero or more", () => Items.Rolling(t => t, second, allowedLateness: -second));
    }

    [Fact]
    public void A_window_of_too_much_memory_is_refused_with_its_measure()
    {
        Items.Rolling(10_000, 1).EstimateF2().Should().BeEmpty();
        TimeSpan second = TimeSpan.FromSeconds(1);
        Refused(
            parameter: null, "limit is 4 GiB",
            () =>
                Items.Rolling(1_000_000_000, 1_000_000).EstimateF2(0.01), () =>
                    Live.Rolling(1000 * second, second).EstimateF2(0.01), () =>
                        Items.Rolling(t => t, second, null, 1000 * second).EstimateF2(0.01));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 2)]
    [InlineData(10, 2)]
    [InlineData(11, 3)]
    public void The_memory_limit_counts_every_step_that_lateness_keeps_open(long lateness, int open) =>
        Calendars.WindowSize.OfEventTime(new(10), null, new(lateness)).OpenSteps.Should().Be(open);

    [Fact]
    public void An_algorithm_is_never_ignored()
    {
        Refused("options", "must be one of", () => Items.EstimateDistinct(options: new() { Algorithm = (DistinctAlgorithm)99 }),
            () =>
                Items.ApproxCount(options: new() { Algorithm = (CountAlgorithm)99 }), () =>
                    Live.EstimateF2(options: new() { Algorithm = (F2Algorithm)99 }));
        Items.Invoking(items => items.EstimateProfile(options: new F2Options<DateTimeOffset> { Algorithm = (F2Algorithm)1 }))
            .Should().Throw<ArgumentException>().WithParameterName("options");
    }

    private static void Refused(string? parameter, string cause, params Func<object>[] calls) =>
        calls.Should().AllSatisfy(
            call => call.Should().Throw<ArgumentOutOfRangeException>().WithMessage($"*{cause}*").Which.ParamName.Should().Be(parameter));
}
