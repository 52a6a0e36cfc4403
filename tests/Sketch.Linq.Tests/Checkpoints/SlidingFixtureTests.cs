using Sketch.Linq.Tests.Measures;
using static Sketch.Linq.Tests.Checkpoints.SlidingRecipes;

namespace Sketch.Linq.Tests.Checkpoints;

/// <summary>Release 1.2 wrote the files in Fixtures/Sliding-1.2. Every release must resume them, so never write them again.</summary>
public class SlidingFixtureTests
{
    public static TheoryData<string, int> Exact { get; } = BeforeAndAfter(InAnyOrder.Keys);

    public static TheoryData<string, int> Bounded { get; } = BeforeAndAfter(WithinBounds.Keys);

    [Theory, MemberData(nameof(Exact))]
    public void Each_resumed_window_is_the_final_result_of_its_items(string name, int stored) =>
        Resumed(InAnyOrder[name], name, stored).Should().AllSatisfy(window => window.Value.Should().Be(
            Items.Where(item => item.Time >= window.Start && item.Time < window.End).Measure(_ => InAnyOrder[name])));

    [Theory, MemberData(nameof(Bounded))]
    public void Each_resumed_window_keeps_its_bounds(string name, int stored) =>
        Resumed(WithinBounds[name], name, stored).Should().AllSatisfy(window => window.Value.Should().NotBeEmpty().And.OnlyContain(
            pair => pair.Estimate.LowerBound <= pair.Truth && pair.Truth <= pair.Estimate.UpperBound));

    // The old stack of totals outlives the first restart, so it must be stored again beside the new steps.
    [Theory, MemberData(nameof(Exact))]
    public void A_resumed_window_can_be_stored_again_at_any_later_step(string name, int stored)
    {
        WindowResult<DateTimeOffset, string>[] once = Resumed(InAnyOrder[name], name, stored);
        byte[] bytes = File.ReadAllBytes(PathOf(name, stored));
        List<WindowResult<DateTimeOffset, string>> windows = [];
        foreach (Item[] items in Items[stored..].Chunk(100))
        {
            windows.AddRange(Run(InAnyOrder[name], items, bytes, last => bytes = last).Where(window => !window.IsPartial));
        }

        windows.Should().Equal(once.Where(window => !window.IsPartial));
    }

    private static WindowResult<DateTimeOffset, T>[] Resumed<T>(Measure<Item, T> measure, string name, int stored)
    {
        WindowResult<DateTimeOffset, T>[] windows = [.. Run(measure, Items[stored..], File.ReadAllBytes(PathOf(name, stored)))];
        windows.Should().HaveCount(stored == BeforeTurnOver ? 8 : 7);
        return windows;
    }

    private static TheoryData<string, int> BeforeAndAfter(IEnumerable<string> names)
    {
        TheoryData<string, int> cases = [];
        foreach (string name in names)
        {
            cases.Add(name, BeforeTurnOver);
            cases.Add(name, AfterTurnOver);
        }

        return cases;
    }
}
