using Sketch.Linq.Storage;
using Sketch.Linq.Tests.Interop;
using Xunit.Abstractions;

namespace Sketch.Linq.Tests.Storage;

public class FuzzTests(ITestOutputHelper output) : FuzzTest(output)
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_stored_format_with_valid_checksums(int version) =>
        Fuzz([.. FixtureTests.All().Where(f => f.Version == version).Select(f => FixtureTests.Load(f.Name, version)[..^4])], content =>
        {
            byte[] bytes = Forged.Sealed(content);
            StoredSketch sketch = StoredSketch.Read(bytes);
            return () =>
            {
                Assert.True(bytes[3] == 1 || sketch.ToBytes().AsSpan().SequenceEqual(bytes), "A state has one stored form.");
                ShouldBeSound(sketch.Estimate);
                if (Record.Exception(() => sketch.Merge(StoredSketch.Read(bytes))) is { } error)
                {
                    Assert.IsType<OverflowException>(error);
                }

                ShouldBeSound(StoredSketch.Read(sketch.ToBytes()).Estimate);
            };
        });

    [Fact]
    public void The_Theta_format() =>
        Fuzz([.. ((int[])[0, 1, 5, 200])
            .SelectMany(count => ThetaVersions.Of(Streams.Sequential(count).ToSetSketch(0.5).ToTheta()))], bytes =>
        {
            SetSketch<long> sketch = SetSketch<long>.FromTheta(bytes);
            return () =>
            {
                ShouldBeSound(sketch.Estimate);
                ShouldBeSound(sketch.Jaccard(sketch));
                Assert.Equal(sketch.Estimate, SetSketch<long>.FromTheta(SetSketch<long>.FromBytes(sketch.ToBytes()).ToTheta()).Estimate);
            };
        });

    [Fact]
    public void The_Redis_format() => FuzzHll(
        [.. ((int[])[0, 1, 10, 300, 50_000]).Select(count => Streams.Sequential(count).ToRedisHyperLogLog().ToBytes())],
        bytes => RedisHyperLogLog.FromBytes(bytes));

    [Fact]
    public void The_DataSketches_HLL_format() => FuzzHll(DataSketchesHllTests.Samples, bytes => DataSketchesHll.FromBytes(bytes));

    [Fact]
    public void The_PostgreSQL_format() => FuzzHll(
        [
            .. from options in new PostgresHllOptions[]
               {
                   new(), new() { Log2m = 4, RegisterWidth = 2 }, new() { Log2m = 6, RegisterWidth = 7 },
               }
               from count in new[] { 0, 3, 10, 200, 5_000 }
               select Streams.Sequential(count).ToPostgresHll(options).ToBytes(),
        ],
        bytes => PostgresHll.FromBytes(bytes));

    private static void ShouldBeSound(Estimate e) =>
        Assert.True(0 <= e.LowerBound && e.LowerBound <= e.Value && e.Value <= e.UpperBound && double.IsFinite(e.Value),
            "The bounds are in order.");

    private void FuzzHll<TSketch>(byte[][] corpus, Func<byte[], TSketch> load)
        where TSketch : class, IMergeableSketch<TSketch> => Fuzz(corpus, bytes =>
    {
        TSketch sketch = load(bytes);
        return () =>
        {
            ShouldBeSound(sketch.Estimate);
            TSketch again = load(sketch.ToBytes());
            Assert.Equal(sketch.Estimate, again.Estimate);
            again.Merge(sketch);
            Assert.True(again.ToBytes().AsSpan().SequenceEqual(sketch.ToBytes()), "A union with a copy changes nothing.");
        };
    });
}
