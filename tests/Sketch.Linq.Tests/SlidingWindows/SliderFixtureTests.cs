using Sketch.Linq.Tests.Measures;
using static Sketch.Linq.Tests.Checkpoints.SlidingRecipes;

namespace Sketch.Linq.Tests.SlidingWindows;

/// <summary>
/// Release 1.3 wrote the files in Checkpoints/Fixtures/Sliding-1.3, and every release must resume them. To see what the code writes
/// today, set SKETCH_FIXTURES_TO to a folder. Never replace a file that has been released.
/// </summary>
public class SliderFixtureTests
{
    // This one went on from the checkpoint of release 1.2, and was saved a step later, while the old stack of totals was still there.
    private const string Inherited = "groups-inherited";
    private const int Stored = AfterTurnOver + 120;

    public static TheoryData<string> Names { get; } = [.. InAnyOrder.Keys, .. WithinBounds.Keys, Inherited];

    [Theory, MemberData(nameof(Names)), Trait(Traits.Category, Traits.Kernel)]
    public void A_fixture_is_what_the_same_items_give_today(string name)
    {
        byte[] saved = name == Inherited
            ? Saved(MeasureOf(name), Items[AfterTurnOver..Stored], File.ReadAllBytes(PathOf("groups", AfterTurnOver)))
            : Saved(MeasureOf(name), Items[..Stored]);
        if (Environment.GetEnvironmentVariable("SKETCH_FIXTURES_TO") is string folder)
        {
            File.WriteAllBytes(Path.Combine(folder, $"{name}.bin"), saved);
        }

        Assert.Equal(Fixture(name), saved);
    }

    [Theory, MemberData(nameof(Names))]
    public void A_fixture_goes_on_as_an_unbroken_run_does(string name) =>
        Run(MeasureOf(name), Items[Stored..], Fixture(name)).Should().Equal(Run(MeasureOf(name), Items).TakeLast(6));

    [Fact]
    public void The_inherited_fixture_still_has_its_old_stack() => Fixture(Inherited).Should().NotEqual(Fixture("groups"));

    private static Measure<Item, string> MeasureOf(string name) =>
        WithinBounds.GetValueOrDefault(name)?.Select(pairs => string.Join(',', pairs)) ?? InAnyOrder[name == Inherited ? "groups" : name];

    private static byte[] Fixture(string name) =>
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Checkpoints", "Fixtures", "Sliding-1.3", $"{name}.bin"));
}
