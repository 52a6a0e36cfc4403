using Sketch.Linq.Storage;

namespace Sketch.Linq.Tests.Storage;

/// <summary>The files in Fixtures are named for their format's version. Every release must open them, so never write them again.</summary>
public class FixtureTests
{
    internal static readonly Dictionary<string, (double Truth, Func<byte[]> Build)> Recipes = new()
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
        stored.ToBytes().Should().Equal(Recipes[name].Build());
        if (version == 2)
        {
            stored.ToBytes().Should().Equal(Load(name, version));
        }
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
        from version in Enumerable.Range(1, 2)
        where File.Exists(PathOf(name, version))
        select (name, version);

    internal static byte[] Load(string name, int version = 1) => File.ReadAllBytes(PathOf(name, version));

    private static string PathOf(string name, int version) => Path.Combine(Folder, $"v{version}-{name}.bin");
}
