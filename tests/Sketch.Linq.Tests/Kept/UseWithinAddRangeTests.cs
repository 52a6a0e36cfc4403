namespace Sketch.Linq.Tests.Kept;

public class UseWithinAddRangeTests
{
    private const int Half = 500_000;
    private static readonly long[] Keys = Streams.Zipf(2 * Half, 400_000, 0.7);

    [Fact]
    public void A_distinct_sketch_is_right_in_the_middle() =>
        Check(() => new DistinctSketch<long>(), (s, keys) => s.AddRange(keys), new(0.05));

    [Fact]
    public void An_F2_sketch_is_right_in_the_middle() => Check(() => new F2Sketch<long>(), (s, keys) => s.AddRange(keys), new());

    [Fact]
    public void A_set_sketch_is_right_in_the_middle() => Check(() => new SetSketch<long>(), (s, keys) => s.AddRange(keys), new(0.05));

    [Fact]
    public void A_Redis_sketch_is_right_in_the_middle()
    {
        var sketch = new RedisHyperLogLog();
        sketch.AddRange(Enumerable.Range(0, 20).Select(i => i < 10 ? i : (int)sketch.Estimate.Value));
        sketch.Estimate.Value.Should().Be(20);
    }

    [Fact]
    public void Many_threads_may_store_a_sketch_that_has_keys_waiting()
    {
        byte[] expected = Keys[..40_100].ToDistinctSketch().ToBytes();
        for (int round = 0; round < 30; round++)
        {
            var sketch = new DistinctSketch<long>();
            Array.ForEach(Keys[..40_100], sketch.Add);
            ParallelEnumerable.Range(0, 4).Select(i => i % 2 == 0 ? sketch.ToBytes() : sketch.Clone().ToBytes())
                .Should().AllSatisfy(bytes => bytes.AsSpan().SequenceEqual(expected).Should().BeTrue());
        }
    }

    private static void Check<T>(Func<T> create, Action<T, IEnumerable<long>> addRange, T other)
        where T : class, IMergeableSketch<T>
    {
        Func<T, object>[] uses =
        [
            s => s.Estimate, s => Convert.ToBase64String(s.ToBytes()), s => s.Clone().Estimate,
            s => Merged(s, other), s => Merged(create(), s),
        ];
        foreach (Func<T, object> use in uses)
        {
            T sketch = create(), expected = create();
            addRange(expected, Keys[..Half]);
            object wanted = use(expected);
            addRange(expected, Keys[Half..]);

            addRange(sketch, Keys.Select((key, i) => i != Half || use(sketch).Should().Be(wanted) is not null ? key : 0));

            sketch.ToBytes().Should().Equal(expected.ToBytes());
        }

        static Estimate Merged(T target, T source)
        {
            target.Merge(source);
            return target.Estimate;
        }
    }
}
