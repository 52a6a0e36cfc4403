using System.Text.RegularExpressions;
using Sketch.Linq.Storage;
using Sketch.Linq.Tests.Measures;
using Sketch.Linq.Tests.Storage;
using Xunit.Abstractions;

namespace Sketch.Linq.Tests.Checkpoints;

/// <summary>The files in Fixtures are named for their format's version. Every release must open them, so never write them again.</summary>
public class StoredStateTests(ITestOutputHelper output) : FuzzTest(output)
{
    private static readonly Item[] Rest = StateRecipes.Items[StateRecipes.Stored..];

    public static TheoryData<string> Names { get; } = [.. StateRecipes.All.Keys];

    // The other fixtures have sliding windows as two stacks, which still load but are no longer written.
    public static TheoryData<string> WithoutSliding { get; } = ["running", "live", "top-keys", "summary", "partitions"];

    [Theory, MemberData(nameof(WithoutSliding)), Trait(Traits.Category, Traits.Kernel)]
    public void A_fixture_is_what_the_same_items_give_today(string name)
    {
        byte[] saved = [];
        _ = StateRecipes.All[name](null, StateRecipes.Items[..StateRecipes.Stored], bytes => saved = bytes).Count();
        saved.Should().Equal(StateRecipes.Fixture(name));
    }

    [Theory, MemberData(nameof(Names)), Trait(Traits.Category, Traits.Kernel)]
    public void A_fixture_goes_on_as_an_unbroken_run_does(string name)
    {
        StateRecipes.Run run = StateRecipes.All[name];
        string[] resumed = [.. run(StateRecipes.Fixture(name), Rest, _ => { })];
        string[] unbroken = [.. run(null, StateRecipes.Items, _ => { }).TakeLast(resumed.Length)];

        // This fixture's first window has top keys from a stack of merged steps, whose bounds are wider than those of today's sum.
        // SlidingFixtureTests holds such bounds to the truth.
        if (name == "event-time")
        {
            resumed[0] = WithoutTopKeys(resumed[0]);
            unbroken[0] = WithoutTopKeys(unbroken[0]);
        }

        resumed.Should().NotBeEmpty().And.Equal(unbroken);

        static string WithoutTopKeys(string result) => Regex.Replace(result, "KeyEstimate {.*?}", "");
    }

    [Theory, MemberData(nameof(Names))]
    public void Any_cut_or_changed_byte_is_refused_before_an_item_is_read(string name)
    {
        byte[] bytes = StateRecipes.Fixture(name);
        for (int at = 0; at < bytes.Length; at += 1 + (at / 20))
        {
            foreach (byte[] damaged in (byte[][])[bytes[..at], [.. bytes[..at], (byte)~bytes[at], .. bytes[(at + 1)..]]])
            {
                Assert.Throws<InvalidDataException>(() => StateRecipes.All[name](damaged, Rest, _ => { }));
            }
        }
    }

    [Fact]
    public void A_later_version_asks_for_an_update() =>
        Forged.ShouldRefuse(() => TopKeysSketch<int>.FromBytes(Forged.Sealed([.. "SKQ"u8, 3, 0])), "version 3*Update");

    // The description and the checksum stay valid, so that the mutations reach the state.
    [Theory, MemberData(nameof(Names))]
    public void Mutated_states_are_refused_or_run(string name)
    {
        byte[] fixture = StateRecipes.Fixture(name);
        var reader = new ByteReader(fixture.AsSpan(4), "fixture");
        _ = reader.Sized();
        int start = fixture.Length - reader.Remaining;
        Fuzz([fixture[start..^4]], state =>
        {
            IEnumerable<string> results = StateRecipes.All[name](Forged.Sealed([.. fixture[..start], .. state]), Rest[..9], _ => { });
            return () => Record.Exception(() => results.Take(20).Count())?.Should().BeOfType<OverflowException>();
        }, head: 400);
    }
}
