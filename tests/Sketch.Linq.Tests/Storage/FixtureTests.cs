using Sketch.Linq.Storage;

namespace Sketch.Linq.Tests.Storage;

/// <summary>The files in Fixtures are named for their format's version. Every release must open them, so never write them again.</summary>
[Trait(Traits.Category, Traits.Kernel)]
public class FixtureTests
{
    private const int Version = 2;

    internal static readonly Dictionary<string, (double Truth, Func<byte[]>? Build)> Recipes = new()
    {
        ["distinct-abc"] = (3, () => new[] { "a", "b", "c" }.ToDistinctSketch().ToBytes()),
        ["distinct-dense"] = (10_000, () => Streams.Sequential(10_000).ToDistinctSketch(0.05, options: new() { Seed = 7 }).ToBytes()),
        ["distinct-light"] = (300, () => Streams.Sequential(300).ToDistinctSketch(0.03).ToBytes()),
        ["distinct-heavy"] = (1_000_000, () => Streams.Sequential(1_000_000).ToDistinctSketch(0.1).ToBytes()),
        ["f2-table"] = (14, () => new[] { 1, -2, 3, 0 }.ToF2Sketch(k => k, k => k).ToBytes()),
        ["f2-dense"] = (1_000, () => Streams.Sequential(1_000).ToF2Sketch(0.3).ToBytes()),
        ["set-exact"] = (3, () => new[] { "a", "", null }.ToSetSketch().ToBytes()),
        ["set-sampled"] = (1_000, () => Streams.Sequential(1_000).ToSetSketch(0.3).ToBytes()),
        ["count-exact"] = (1_000, () => Enumerable.Range(0, 1_000).ToMorrisCounter().ToBytes()),
        ["count-sampled"] = (100_000, () => Enumerable.Range(0, 100_000).ToMorrisCounter(0.1, options: new() { Seed = 7 }).ToBytes()),
        ["count-fine"] = (100_000_000, () => FineCount(100_000_000)),

        // That accuracy is given more registers today.
        ["distinct-loose"] = (34, null),

        // 2,000 copies of 2,000 copies of 20,000. The last bit of its merge error rests on the platform's exp.
        ["count-merged"] = (8e10, null),
    };

    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Storage", "Fixtures");

    public static TheoryData<string, int> Files()
    {
        var files = new TheoryData<string, int>();
        foreach ((string name, int version) in All())
        {
            files.Add(name, version);
        }

        return files;
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void A_fixture_opens_and_is_what_the_same_keys_give_today(string name, int version)
    {
        StoredSketch stored = StoredSketch.Read(Load(name, version));
        stored.Estimate.Holds(Recipes[name].Truth).Should().BeTrue();
        stored.ToBytes().Should().Equal(Load(name, Version));
        Recipes[name].Build?.Invoke().Should().Equal(Load(name, Version));
    }

    [Fact]
    public void A_sketch_from_another_process_merges_with_ours()
    {
        DistinctSketch<string> sketch = DistinctSketch<string>.FromBytes(Load("distinct-abc"));
        sketch.Merge(new[] { "b", "c", "d" }.ToDistinctSketch());
        sketch.Estimate.Should().Be(Estimate.Exact(4));
    }

    internal static IEnumerable<(string Name, int Version)> All() =>
        from name in Recipes.Keys
        from version in Enumerable.Range(1, Version)
        where version > 1 || name != "count-merged"
        select (name, version);

    internal static byte[] Load(string name, int version = 1) => File.ReadAllBytes(PathOf(name, version));

    // In parts that are too small to be taken in one step.
    private static byte[] FineCount(int count)
    {
        var counter = new MorrisCounter(0.0003);
        for (int i = 0; i < 100; i++)
        {
            counter.Add(count / 100);
        }

        return counter.ToBytes();
    }

    private static string PathOf(string name, int version) => Path.Combine(Folder, $"v{version}-{name}.bin");
}
