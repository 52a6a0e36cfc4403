using System.Diagnostics.Metrics;

namespace Sketch.Linq.Tests.Gauges;

public class GaugeCreationTests : GaugeTest
{
    [Fact]
    public void Listeners_see_an_observable_gauge_with_its_unit_and_description()
    {
        List<Instrument> published = [];
        using var listener = new MeterListener();
        listener.InstrumentPublished = (found, _) => published.AddRange(found.Meter == Meter ? [found] : []);
        listener.Start();
        DistinctGauge<string> gauge = Meter.CreateDistinctGauge<string>("users", Window, "{user}", "Active users");

        published.Should().Equal(gauge.Instrument);
        (gauge.Instrument.Name, gauge.Instrument.Unit, gauge.Instrument.Description).Should().Be(("users", "{user}", "Active users"));
    }

    [Fact]
    public void Keys_follow_the_options_and_null_is_a_key()
    {
        DistinctGauge<string?> gauge = Meter.CreateDistinctGauge<string?>(
            "users", Window, options: new() { Keys = KeyEncoder.OrdinalIgnoreCase });
        Array.ForEach(["ann", "ANN", null, ""], key => gauge.Record(key));
        ShouldShow(gauge, ("", 3));
    }

    [Fact]
    public void Asking_again_gives_the_same_gauge_and_other_settings_are_refused()
    {
        DistinctGauge<long> gauge = Meter.CreateDistinctGauge<long>("users", Window);
        Meter.CreateDistinctGauge<long>("Users", TimeWindows.Of(Window, Step), options: new()).Should().BeSameAs(gauge);
        using var other = new Meter(Meter.Name);
        other.CreateDistinctGauge<long>("users", Window).Should().NotBeSameAs(gauge);

        Action[] clashes =
        [
            () => Meter.CreateDistinctGauge<string>("users", Window),
            () => Meter.CreateDistinctGauge<long>("users", 2 * Window),
            () => Meter.CreateDistinctGauge<long>("users", Window, epsilon: 0.1),
            () => Meter.CreateDistinctGauge<long>("users", Window, options: new() { Seed = 1 }),
            () => Meter.CreateDistinctGauge<long>("users", Window, options: new() { CardinalityLimit = 1 }),
        ];
        clashes.Should().AllSatisfy(clash => clash.Should().Throw<ArgumentException>().WithParameterName("name").WithMessage("*already*"));
    }

    [Fact]
    public void A_refusal_gives_a_limit_and_an_epsilon_that_each_fit()
    {
        TimeWindows day = TimeWindows.Of(TimeSpan.FromDays(1), TimeSpan.FromMinutes(1));
        Meter.Invoking(meter => meter.CreateDistinctGauge<long>("users", day))
            .Should().Throw<ArgumentOutOfRangeException>().WithMessage("*Lower CardinalityLimit to 324, or use epsilon: 0.04.");
        Meter.CreateDistinctGauge<long>("fewer", day, options: new() { CardinalityLimit = 324 });
        Meter.CreateDistinctGauge<long>("coarser", day, epsilon: 0.04);
    }

    [Fact]
    public void Bad_settings_are_refused_and_leave_the_name_free()
    {
        Refused(() => Meter.CreateDistinctGauge<long>(" ", Window), "name");
        Refused(() => Meter.CreateDistinctGauge<long>("users", TimeSpan.FromMilliseconds(19)), "window");
        Refused(() => Meter.CreateDistinctGauge<long>("users", Timeout.InfiniteTimeSpan), "window");
        Refused(() => Meter.CreateDistinctGauge<long>("users", TimeWindows.Of(Window) with { AllowedLateness = Step }), "windows");
        Refused(() => Meter.CreateDistinctGauge<long>("users", TimeWindows.Of(Window) with { ReportEvery = Step }), "windows");
        Refused(() => Create(limit: 0), "CardinalityLimit");
        Meter.Invoking(meter => meter.CreateDistinctGauge<long>("users", Window, epsilon: 0.005))
            .Should().Throw<ArgumentOutOfRangeException>().WithMessage("2,000 tag sets with 20 steps*4 GiB*Lower CardinalityLimit*");

        DistinctGauge<long> gauge = Meter.CreateDistinctGauge<long>(
            "users", TimeSpan.MaxValue, epsilon: 0.005, options: new() { CardinalityLimit = 100 });
        gauge.Record(1);
        ShouldShow(gauge, ("", 1));

        static void Refused(Action create, string parameter) => create.Should().Throw<ArgumentException>().WithParameterName(parameter);
    }
}
